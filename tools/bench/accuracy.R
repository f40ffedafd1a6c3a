# The accuracy tables of docs/accuracy.md. Arguments pick some of them by name.

library(tellipsoid)
source("tools/studies.R")
source("tools/tables.R")
source("tests/testthat/helper-oracles.R")
source("tools/bench/prototype.R")
source("tools/bench/scenarios.R")

# The adaptive method was developed on seeds below 10,000, and without the Golub study.
SEED <- 70000
LEVEL <- 0.1

prostate <- load_prostate()
leukaemia <- load_all()
golub <- load_golub()
MAIN_ROWS <- list(
  "ALL, 10" = list(X = leukaemia$X, n = 10),
  "ALL, 40" = list(X = leukaemia$X, n = 40),
  "ALL, 100" = list(X = leukaemia$X, n = 100),
  "prostate, 20" = list(X = prostate$X, n = 20),
  "prostate, 100" = list(X = prostate$X, n = 100),
  "Golub, 30" = list(X = golub$X, n = 30)
)

mean_over_seeds <- function(replicates, measure) {
  rowMeans(vapply(seq_len(replicates), function(i) {
    set.seed(SEED + i)
    as.double(measure())
  }, measure()))
}

list_errors <- function(row, methods) {
  result <- benchmark_methods(row$X, n = row$n, methods = methods, replicates = 40, seed = SEED)
  stopifnot(is.na(result$error))
  c(tapply(result$fdr, factor(result$method, unique(result$method)), mean))
}

score_list <- function(adjusted, truth) {
  listed <- adjusted <= LEVEL & !is.na(adjusted)
  c(FDP = sum(listed & !truth) / max(1, sum(listed)), power = mean(listed[truth]))
}

# FDP and power of the adaptive method and, on complete data, of the prototype.
score_adaptive <- function(study) {
  table <- suppressWarnings(
    tellipsoid(study$X, study$labels, method = "adaptive", keep = study$keep)$table,
    classes = "tellipsoid_few_samples"
  )
  yardstick <- c(FDP = NA, power = NA)
  if (!anyNA(study$X)) {
    tested <- table$status == "ok"
    p <- prototype_fit(study$X[tested, ], study$labels, study$keep)$p
    yardstick <- score_list(p.adjust(p, "BH"), study$truth[tested])
  }
  c(score_list(table$adj.P.Val, study$truth), prototype = yardstick)
}

measure_ranking <- function() {
  methods <- list("limma", paper = "tellipsoid", "sva", prototype = prototype_statistic, "adaptive")
  tabulate_rows(MAIN_ROWS, function(row) list_errors(row, methods))
}

measure_calibration <- function() {
  bladder <- load_bladder()
  scenarios <- c(lapply(MAIN_ROWS, do.call, what = fair), list(
    "prostate, 3 against 3" = fair(prostate$X, 6),
    "mouse log-CPM, 4 against 4" = fair(filtered_log_cpm(load_mouse_counts(), 1, 3), 8),
    "ALL, 400 genes, 100" = fair(leukaemia$X, 100, genes = 400),
    "ALL, 8 against 32" = fair(leukaemia$X, c(8, 32)),
    "prostate, 8 against 32" = fair(prostate$X, c(8, 32)),
    "ALL, 40, 30% shifted" = fair(leukaemia$X, 40, share = 0.3),
    "ALL, 40, a module shifted" = shifted_module(leukaemia$X, 40),
    "bladder, by batch, keep = 0" = groups_by_batch(bladder$X, bladder$batch),
    "bladder, 80% by batch, keep = 0" = groups_by_batch(bladder$X, bladder$batch, swapped = 2),
    "ALL, 40, 5% missing" = fair(leukaemia$X, 40, missing = 0.05),
    "ALL, 2 against 2" = fair(leukaemia$X, 4)
  ))
  tabulate_rows(scenarios, function(draw) {
    signal <- mean_over_seeds(100, function() score_adaptive(draw(TRUE)))
    # Without signal the FDP is 1 if any gene is listed, and 0 otherwise.
    quiet <- mean_over_seeds(200, function() score_adaptive(draw(FALSE)))
    c(signal, any = quiet[["FDP"]], prototype.any = quiet[["prototype.FDP"]])
  })
}

measure_permutation <- function() {
  scenarios <- c(lapply(MAIN_ROWS, do.call, what = fair), list(
    "ALL, 40, 3 covariates" = with_covariates(leukaemia$X, 40, 3),
    "prostate, 20, 1 covariate" = with_covariates(prostate$X, 20, 1),
    "prostate, 100, 3 covariates" = with_covariates(prostate$X, 100, 3)
  ))
  tabulate_rows(scenarios, function(draw) {
    mean_over_seeds(40, function() {
      study <- draw(TRUE)
      fit <- tellipsoid(study$X, study$labels, covariates = study$covariates, fdr = LEVEL)
      score_list(fit$table$adj.P.Val, study$truth)
    })
  })
}

measure_halves <- function() {
  methods <- list("limma", paper = "tellipsoid", prototype = prototype_statistic, "adaptive")
  studies <- list("prostate" = prostate, "ALL, BCR/ABL" = leukaemia, "Golub" = golub)
  tabulate_rows(studies, function(study) {
    shared <- mean_over_seeds(40, function() {
      lists <- lapply(split_in_halves(study), function(half) {
        compare_methods(half$X, half$labels, R = 100, methods = methods)$top[-1]
      })
      mapply(function(a, b) as.double(length(intersect(a, b))), lists[[1]], lists[[2]])
    })
    c("limma's count" = shared[["limma"]], shared[-1] / shared[["limma"]])
  })
}

measure_counts <- function() {
  counts <- load_mouse_counts()
  filters <- list(
    "none" = c(0, 0), "CPM > 1 in 3 samples" = c(1, 3), "CPM > 1 in all 9" = c(1, 9),
    "CPM > 10 in 3 samples" = c(10, 3)
  )
  tabulate_rows(filters, function(filter) {
    X <- filtered_log_cpm(counts, filter[1], filter[2])
    errors <- list_errors(list(X = X, n = 8), list("limma", paper = "tellipsoid", "adaptive"))
    calibration <- mean_over_seeds(100, function() score_adaptive(spike_in(X, n = 8))[1:2])
    c(genes = nrow(X), errors, calibration)
  })
}

tables <- list(
  ranking = measure_ranking, calibration = measure_calibration, permutation = measure_permutation,
  halves = measure_halves, counts = measure_counts
)
wanted <- commandArgs(TRUE)
for (name in if (length(wanted) > 0) match.arg(wanted, names(tables), TRUE) else names(tables)) {
  print_table(name, tables[[name]]())
}
