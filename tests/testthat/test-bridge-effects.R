# The bridge's estimates, intervals and tests against a threshold, held against limma.

effects_study <- function(missing = 0) {
  withr::local_seed(3)
  sheet <- data.frame(group = gl(3, 1, 24), age = rnorm(24), pair = gl(8, 3))
  X <- runif(600, 4, 10) + outer(rnorm(600), rnorm(24)) +
    matrix(rnorm(600 * 24), 600) * exp(rnorm(600, -0.7, 0.3))
  X[1:60, ] <- X[1:60, ] + outer(rnorm(60, sd = 2), sheet$group == 2)
  list(
    X = if (missing > 0) with_missing(X, missing) else X, pairs = as.integer(sheet$pair),
    design = model.matrix(~ 0 + group + age, sheet),
    whole = model.matrix(~ 0 + group + age + pair, sheet),
    tests = list(c(-1, 1, 0, 0), c(-1, 2, -1, 0), c(0, 0, 0, 1))
  )
}

run_effects <- function(study, method, columns, tests = study$tests, ...) {
  run_bridge(method, study$X, study$design, tests, columns, study$pairs, ...)
}

test_that("the total effect is limma's, with pairs, weights, a trait and missing values", {
  columns <- c("estimate", "se", "df", "lower", "upper", "adjusted_p", "rank")
  columns <- c(columns, paste0("treat_", c("statistic", "p", "adjusted_p", "rank")))
  for (missing in c(0, 300)) {
    study <- effects_study(missing)
    ours <- run_effects(study, list("direct"), paste0("total_", columns), threshold = 0.3)
    names(ours) <- columns
    for (k in seq_along(study$tests)) {
      # contrasts.fit() is approximate with missing values, and a change of basis is exact.
      recoded <- limma::contrastAsCoef(study$whole, c(study$tests[[k]], rep(0, 7)))
      fit <- suppressWarnings(limma::lmFit(study$X, recoded$design))
      moderated <- with_moment_prior(limma::eBayes, fit)
      table <- limma::topTable(moderated, recoded$coef, Inf, sort.by = "none", confint = TRUE)
      expect_close(ours$estimate[, k], table$logFC, 1e-8)
      expect_close(ours$se[, k], table$logFC / table$t, 1e-7)
      expect_close(ours$df[, k], unname(moderated$df.total), 1e-5)
      expect_close(ours$lower[, k], table$CI.L, 1e-7)
      expect_close(ours$upper[, k], table$CI.R, 1e-7)
      expect_close(ours$adjusted_p[, k], table$adj.P.Val, 1e-7)
      expect_equal(ours$rank[, k], rank(-abs(table$t)))

      treated <- with_moment_prior(limma::treat, fit, lfc = 0.3)
      table <- limma::topTreat(treated, recoded$coef, number = Inf, sort.by = "none")
      expect_close(ours$treat_statistic[, k], table$t, 1e-7)
      expect_close(ours$treat_p[, k], table$P.Value, 1e-7)
      expect_close(ours$treat_adjusted_p[, k], table$adj.P.Val, 1e-7)
      expect_equal(order(ours$treat_rank[, k])[1:100], order(table$P.Value)[1:100])
    }
  }
})

test_that("each effect is that of a fresh fit at its keep, with a cohort too", {
  study <- effects_study(300)
  tests <- c(study$tests, list(cbind(c(-1, 1, 0, 0), c(-1, 0, 1, 0))))
  columns <- c("statistic", "se", "df", "p")
  cohort <- withr::with_seed(1, matrix(rnorm(600 * 30), 600))
  for (background in list(NULL, cohort)) {
    for (keep in c(0, 1)) {
      named <- paste0(if (keep == 0) "direct_" else "total_", columns)
      ours <- run_effects(study, list("adaptive", NaN), named, tests, background = background)
      fixed <- list("adaptive", keep, 1L)
      fresh <- run_effects(study, fixed, columns, tests, background = background)
      expect_identical(unname(ours), unname(fresh))
      expect_identical(colSums(is.na(fresh$se)), c(0, 0, 0, 600))
    }
  }
})

test_that("a direct estimate moves by the size of an effect that is added", {
  study <- effects_study()
  study$X[100, c(1, 2, 5, 9)] <- NA
  cohort <- withr::with_seed(1, matrix(rnorm(600 * 30), 600))
  shifted <- study
  shifted$X[100, ] <- study$X[100, ] + 0.5 * (study$design[, 2] - study$design[, 1]) / 2
  for (background in list(NULL, cohort)) {
    estimate <- function(x) run_effects(x, list("direct"), "estimate", background = background)[[1]]
    expect_equal(estimate(shifted)[100, 1] - estimate(study)[100, 1], 0.5, tolerance = 0.02)
  }
})

test_that("the paper's method and joint tests refuse, with the remedy", {
  study <- effects_study()
  joint <- list(cbind(c(-1, 1, 0, 0), c(-1, 0, 1, 0)))
  for (column in c("direct_lower", "estimate", "total_treat_p")) {
    paper <- list("paper", 50, "pooled", 0L, 1L)
    expect_error(run_effects(study, paper, column), "Use the direct or the adaptive method")
    expect_error(run_effects(study, list("direct"), column, joint), "each of its contrasts")
  }
})
