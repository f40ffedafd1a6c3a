# Screens. A method takes one, and returns a list of results with one for each contrast.

limma_screen_fit <- function(screen) {
  fit <- limma::contrasts.fit(limma::lmFit(unname(screen$X), screen$design), screen$weights)
  quietly(limma::eBayes(fit, trend = TRUE))
}

limma_screen <- function(screen) {
  fit <- limma_screen_fit(screen)
  lapply(seq_len(ncol(fit)), function(k) with_p(fit$t[, k], fit$p.value[, k]))
}

our_screen <- function(screen) {
  set <- quietly(tellipsoid::tellipsoid_many(
    screen$X, design = screen$design, contrasts = screen$weights, method = "screen"
  ))
  lapply(set, function(fit) list(statistic = fit$table$u_star, adjusted = fit$table$adj.P.Val))
}

# A ranking by some function of the matrix of log fold changes.
by_fold_change <- function(statistic) {
  function(screen) {
    statistics <- statistic(limma_screen_fit(screen)$coefficients)
    apply(statistics, 2, function(column) list(statistic = column))
  }
}

robust_z <- function(changes) {
  (changes - apply(changes, 1, median)) / apply(changes, 1, mad)
}

SCREEN_METHODS <- list("limma-trend" = limma_screen, Screen = our_screen)

report_targets <- function(screen) {
  methods <- c(SCREEN_METHODS, list(
    "Fold change" = by_fold_change(identity), "Its robust z-score" = by_fold_change(robust_z)
  ))
  rows <- match(screen$targets, rownames(screen$X))
  is_measured <- !is.na(rows)
  table <- tabulate_rows(methods, function(method) {
    results <- method(screen)
    at_targets <- function(measure) {
      mapply(function(result, row) measure(result)[row], results[is_measured], rows[is_measured])
    }
    ranks <- at_targets(function(result) rank(-abs(result$statistic)))
    c(
      first = sum(ranks == 1), "top 10" = sum(ranks <= 10), "mean rank" = exp(mean(log(ranks))),
      called = sum(at_targets(is_called)), "median list" = median(list_lengths(results))
    )
  })
  print_table(paste("The ranks of", sum(is_measured), "measured targets"), table, 1)
}

list_lengths <- function(results) {
  vapply(results, function(result) sum(is_called(result)), 1L)
}

# Each library's second control well against its first joins the screen as one more contrast.
report_wells <- function(screen) {
  side <- c(well1 = -0.5, well2 = 0.5)[screen$samples$well]
  wells <- stats::model.matrix(~ 0 + library, screen$samples) * replace(side, is.na(side), 0)
  colnames(wells) <- levels(screen$samples$library)
  screen$design <- cbind(screen$design, wells)
  screen$weights <- coefficient_weights(screen$design, c(colnames(screen$weights), colnames(wells)))
  print_table("Genes listed between control wells", tabulate_rows(SCREEN_METHODS, function(method) {
    stats::setNames(list_lengths(tail(method(screen), ncol(wells))), colnames(wells))
  }))
}

score_screen <- function(results, screen) {
  truths <- apply(screen$truth, 2, function(truth) list(truth = truth))
  rowMeans(mapply(score_planted, results, truths))
}

report_screen_calibration <- function(studies) {
  scenarios <- for_each_size(four_studies(studies), 3:1, planted_screen)
  runs <- run_scenarios(scenarios, SCREEN_METHODS, score_screen, 20)
  print_table("Planted screens, by samples a perturbation", tabulate_rows(runs, error_rates))
}
