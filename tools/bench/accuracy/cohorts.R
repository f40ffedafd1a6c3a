# What a background cohort adds to a small study.

COHORT_METHODS <- c(BASELINE, WITH_AND_WITHOUT)

report_gain <- function(title, runs) {
  print_table(title, ratio_table(runs, "true"), 2)
  print_table("Over these", summarise_ratios(runs, "true"))
}

# Every pair of laboratories, with all the methods on the same draws.
report_laboratories <- function(studies) {
  direct <- list(
    "Direct, no cohort" = our_method("direct", cohort = FALSE), "Direct, cohort" = DIRECT[[1]]
  )
  report <- function(kind, pairs, draws, score, measure) {
    scenarios <- for_each_size(pairs, c(6, 12), draws)
    runs <- run_scenarios(scenarios, c(COHORT_METHODS, direct), score, 30)
    print_table(paste(kind, "with another laboratory's cohort"), ratio_table(runs, measure), 2)
    print_table("Over these", summarise_ratios(runs, measure))
    runs
  }
  lines <- cell_line_pairs(studies)
  blood <- blood_pairs(studies)
  planted <- report("Planted genes", c(lines, blood), planted_with_cohort, score_planted, "true")
  report_pooled_fdp(planted)
  by_sex <- c(lines, blood_pairs(studies, function(study) study$samples$sex))
  sex <- report("Sex", by_sex, sex_with_adjusted_cohort, score_local, "true")
  print_table("In blood", summarise_ratios(sex[grepl("London|India", names(sex))], "true"))
  report("Broad changes", blood, disease_with_adjusted_cohort, score_broad, "quality")
}

report_cohort_planted <- function(studies) {
  sizes <- c(4, 6, 8, 12)
  scenarios <- for_each_size(cell_line_pairs(studies), sizes, planted_with_cohort)
  runs <- run_scenarios(scenarios, COHORT_METHODS, score_planted, 50)
  report_gain("Planted genes, with another laboratory's cohort", runs)
  print_table("Error rates", tabulate_rows(runs, error_rates))
  report_pooled_fdp(runs)

  scenarios <- for_each_size(c("Wild type" = "WT", Snf2 = "Snf2"), c(6, 12), function(strain, n) {
    yeast_with_cohort(studies$yeast, strain, n)
  })
  runs <- run_scenarios(scenarios, COHORT_METHODS, score_planted, 50)
  report_gain("Planted genes in one yeast strain, with the other as the cohort", runs)
  report_pooled_fdp(runs)
}

report_cohort_local <- function(studies, varies) {
  run <- function(contrasts, draws) {
    scenarios <- for_each_size(contrasts, c(4, 6, 12), function(x, n) draws(x, n, varies))
    run_scenarios(scenarios, COHORT_METHODS, score_local, 20)
  }
  sex <- run(cell_line_pairs(studies), sex_with_cohort)
  arms <- run(arm_contrasts(studies$glioblastoma), arm_with_cohort)
  cohort <- if (varies) "a cohort that varies in it" else "a cohort of controls"
  report_gain(paste("Sex, with", cohort), sex)
  report_gain(paste("Chromosome arms (the favourable case), with", cohort), arms)
  print_table("Sex and arms", summarise_ratios(c(sex, arms), "true"))
  held_out <- arms[!grepl(" (6q|13q|19p|22q),", names(arms))]
  print_table("Arms that chose no rule", summarise_ratios(held_out, "true"))
}

score_with_share <- function(result, study) {
  share <- as.list(result$diagnostics)$background_share
  c(score_planted(result, study), share = if (is.null(share)) NA else share)
}

gain_and_share <- function(run) {
  c(
    ratios(run, "true")[-1], FDP = mean_scores(run, "FDP"),
    "FDP difference's SE" = standard_error(run["FDP", "Cohort", ] - run["FDP", "No cohort", ]),
    share = mean_scores(run, "share")[["Cohort"]]
  )
}

report_cohort_size <- function(studies) {
  pair <- cell_line_pairs(studies)$Pickrell
  sizes <- c(4, 10, 20, 40, ncol(pair$cohort))
  scenarios <- lapply(stats::setNames(nm = sizes), planted_with_cohort, pair = pair, n = 6)
  runs <- run_scenarios(scenarios, COHORT_METHODS, score_with_share, 40)
  print_table("Three against three, by the cohort's size", tabulate_rows(runs, gain_and_share))
}

report_poor_cohorts <- function(studies) {
  scenarios <- poor_cohorts(cell_line_pairs(studies)$Pickrell, studies$glioblastoma, 6)
  runs <- run_scenarios(scenarios, COHORT_METHODS, score_with_share, 100)
  print_table("Three against three, with a poor cohort", tabulate_rows(runs, gain_and_share))
}

# The samples with which limma-trend ranks the same effects as well, by interpolation.
report_cohort_worth <- function(studies) {
  sizes <- c(6, 8, 10, 12, 14, 16, 20)
  true_share <- function(draw, methods) {
    mean_scores(run_scenario(draw, methods, score_planted, 40), "true")
  }
  worth <- tabulate_rows(cell_line_pairs(studies), function(pair) {
    limma <- vapply(sizes, function(n) true_share(fixed_effect(pair$X, n), BASELINE), 1)
    draw <- with_cohort(fixed_effect(pair$X, 6), function() pair$cohort)
    ours <- true_share(draw, WITH_AND_WITHOUT)
    stats::setNames(approx(limma, sizes, ours)$y, names(ours))
  })
  print_table("The samples that limma-trend needs to match 3 against 3", worth, 1)
}
