# The direct effect: its lists, its estimates, and the false genes that it calls.

# On the draws of the headline table.
report_direct <- function(studies) {
  runs <- ranking_runs(studies, DIRECT, peers = NULL, count_peers = NULL)
  measures <- c(local = "true", broad = "quality", planted = "true", thinning = "true")
  for (kind in names(measures)) {
    print_table(paste("Direct method:", kind), summarise_ratios(runs[[kind]], measures[[kind]]))
  }
}

# `error` is the mean squared error of the planted genes' estimates.
score_intervals <- function(genes, study) {
  planted <- genes[match(rownames(study$X)[study$truth], genes$gene), ]
  stopifnot(!anyNA(planted$estimate))
  shift <- study$shift
  c(
    coverage = mean(planted$CI.L <= shift & shift <= planted$CI.R),
    error = mean((planted$estimate - shift)^2),
    slope = sum(planted$estimate * shift) / sum(shift^2)
  )
}

with_intervals <- function(effect) {
  function(study) {
    tellipsoid::top_genes(our_fit(study, "direct"), Inf, effect = effect, confint = TRUE)
  }
}

report_intervals <- function(studies) {
  cohorts <- blood_pairs(studies)
  names(cohorts) <- paste(names(cohorts), "with a cohort")
  scenarios <- c(
    for_each_size(four_studies(studies), c(6, 16), known_shifts),
    for_each_size(cohorts, c(6, 16), function(pair, n) {
      with_cohort(known_shifts(pair$X, n), function() pair$cohort)
    })
  )
  methods <- list(total = with_intervals("total"), direct = with_intervals("direct"))
  table <- tabulate_rows(run_scenarios(scenarios, methods, score_intervals, 30), function(run) {
    c(
      coverage = mean_scores(run, "coverage"), slope = mean_scores(run, "slope")[["direct"]],
      "error over logFC's" = sqrt(ratios(run, "error")[["direct"]])
    )
  })
  print_table("95% intervals of planted genes", table)
  print_table("On average", as.data.frame(t(colMeans(table[-1]))))
}

score_false_list <- function(result, study) {
  genes <- sum(is_called(result))
  c(any = genes > 0, ten = genes >= 10, genes = genes)
}

# Samples of a study's largest group are split at random, and nothing is planted.
report_bursts <- function(studies) {
  like_samples <- lapply(
    list(
      Pickrell = studies$pickrell, India = studies$india,
      Prostate = studies$prostate, ALL = studies$leukaemia
    ),
    function(study) study$X[, study$labels %in% names(which.max(table(study$labels)))]
  )
  scenarios <- for_each_size(like_samples, c(6, 12), function(X, n) fair(X, n, share = 0))
  runs <- run_scenarios(scenarios, c(BASELINE, ADAPTIVE, DIRECT), score_false_list, 100)
  print_table(
    "Splits of like samples that list ten genes or more", tabulate_rows(runs, function(run) {
      mean_scores(run, "ten")
    }), 2
  )
  pooled <- function(measure) do.call(cbind, lapply(runs, scores_of, measure))
  print_table("Over all the splits", data.frame(
    method = rownames(pooled("any")), "any gene" = apply(pooled("any"), 1, with_error),
    "ten or more" = apply(pooled("ten"), 1, with_error), mean = rowMeans(pooled("genes")),
    longest = as.integer(apply(pooled("genes"), 1, max)), check.names = FALSE
  ))
}
