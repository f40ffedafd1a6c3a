skip_if_not_installed("limma")
leukaemia <- leukaemia_genes()
cohort <- leukaemia$b[, 56:95]
design <- cbind(1, rep(0:1, each = 3))
draw_study <- function(seed, n = 6) spike_in(leukaemia$b[, 1:55], n = n, effect = 2.5, seed = seed)
X <- draw_study(1)$X

expect_cohort_oracle <- function(X, design, background, ...) {
  expected <- expect_oracle(X, design, background = background, ...)
  expect_close(expected$fit$diagnostics[["background_share"]], expected$share, 1e-6)
  invisible(expected)
}

# Over several studies: the true share of the list, and of the null genes the share with p < 0.01.
cohort_scores <- function(background) {
  rowMeans(vapply(1:8, function(seed) {
    study <- draw_study(seed)
    table <- adaptive_fit(study$X, design, background = background)$table
    c(
      true = mean(study$truth[table$rank <= sum(study$truth)]),
      false = mean(table$P.Value[!study$truth] < 0.01)
    )
  }, c(true = 0, false = 0)))
}

test_that("the engine agrees with the method in plain R", {
  # Only a keep between its limits shows the cohort's discount.
  expect_lt(abs(expect_cohort_oracle(X, design, cohort)$keep - 0.5), 0.45)
  expect_cohort_oracle(X, design, replace(cohort, row(cohort) <= 1000, NA))
  expect_cohort_oracle(X, design, cohort, keep = 0)
  expect_cohort_oracle(X, design, cohort[, 1:4], keep = 0.3, trend = TRUE)
  larger <- draw_study(2, n = 12)$X
  expect_cohort_oracle(larger, cbind(1, sqrt(1:12), rep(0:1, each = 6)), cohort)
  expect_cohort_oracle(larger, unname(model.matrix(~ gl(3, 4))), cohort, tested = 2)
})

test_that("it agrees on a cohort large enough to take one round", {
  pool <- simulate_expression(1500, n = 216, up = 0, correlation = 0.25, seed = 1)$X
  expect_cohort_oracle(pool[, 1:6], design, pool[, -(1:6)])
})

test_that("keep = 1 has nothing of the cohort in it", {
  expected <- limma::eBayes(limma::lmFit(X, design), trend = TRUE)
  table <- adaptive_fit(X, design, keep = 1, trend = TRUE, background = cohort)$table
  expect_close(table$u_star, expected$t[, 2])
  expect_close(log(table$P.Value), log(expected$p.value[, 2]))
})

test_that("a gene that the cohort lacks or holds constant is tested as if there were no cohort", {
  partial <- cohort
  partial[1:500, ] <- NA
  partial[501:600, ] <- 5
  fit <- expect_cohort_oracle(X, design, partial, keep = 0.2, trend = TRUE)$fit
  expect_equal(fit$diagnostics[["background_genes"]], 2400)
  alone <- adaptive_fit(X, design, keep = 0.2, trend = TRUE)
  expect_close(fit$table$P.Value[1:600], alone$table$P.Value[1:600])
  absent <- adaptive_fit(X, design, keep = 0.2, trend = TRUE, background = partial[-(1:500), ])
  expect_close(absent$u_star, fit$u_star)
})

test_that("a cohort that varies in what is tested loses that axis, and not the study its genes", {
  moved <- seq_len(nrow(X)) <= 40
  raise <- function(values, is_raised) values + 1.5 * outer(moved, is_raised)
  study <- raise(leukaemia$b[, 1:6], design[, 2])
  mixed <- expect_cohort_oracle(study, design, raise(cohort, rep(0:1, 20)))
  expect_gt(mixed$coherence, 0.2)
  expect_lt(expect_cohort_oracle(study, design, cohort)$coherence, 0.2)
  found <- function(fit) sum(moved[fit$table$rank <= 40])
  expect_gte(found(mixed$fit), found(adaptive_fit(study, design, keep = 1, trend = TRUE)))
})

# A strong effect is found in the cohort and removed, so only a weak one springs the trap.
test_that("for a weak effect, controls make a better cohort than as many of both conditions", {
  effect <- c(rep(c(0.5, -0.5), 15), numeric(nrow(X) - 30))
  found <- rowSums(vapply(1:8, function(seed) {
    drawn <- leukaemia$b[, withr::with_seed(seed, sample(95, 36))]
    study <- drawn[, 1:6] + outer(effect, design[, 2])
    count <- function(...) sum(adaptive_fit(study, design, ...)$table$rank[1:30] <= 30)
    controls <- drawn[, -(1:6)]
    mixed <- controls + outer(effect, rep(0:1, 15))
    c(controls = count(background = controls), mixed = count(background = mixed), none = count())
  }, numeric(3)))
  expect_gt(found[["controls"]], 1.2 * max(found[c("mixed", "none")]))
})

alone <- cohort_scores(NULL)

test_that("a cohort of the same tissue improves the list, even with missing values", {
  for (background in list(cohort, with_missing(cohort, 0.05 * length(cohort)))) {
    scores <- cohort_scores(background)
    expect_gt(scores[["true"]], 1.2 * alone[["true"]])
    expect_lt(scores[["false"]], 0.015)
  }
})

test_that("noise, shuffled IDs and another tissue do no harm", {
  like_cohort <- function(values) array(values, dim(cohort), dimnames(cohort))
  useless <- withr::with_seed(1, list(
    like_cohort(rnorm(length(cohort), 6)), like_cohort(cohort[sample(nrow(cohort)), ])
  ))
  for (background in c(useless, list(leukaemia$t))) {
    scores <- cohort_scores(background)
    expect_gt(scores[["true"]], 0.95 * alone[["true"]])
    expect_lt(scores[["false"]], max(0.01, 1.1 * alone[["false"]]))
  }
  for (background in useless) expect_lt(expect_cohort_oracle(X, design, background)$share, 0.02)
})

test_that("missing values in the study leave the cohort's gain and the null p-values intact", {
  study <- draw_study(3, n = 12)
  holed <- with_missing(study$X, 0.03 * length(study$X))
  two_groups <- cbind(1, rep(0:1, each = 6))
  statistic <- function(X, ...) adaptive_fit(X, two_groups, keep = 0, trend = TRUE, ...)$table
  table <- statistic(holed, background = cohort)
  complete <- statistic(study$X, background = cohort)$u_star
  expect_gt(cor(table$u_star, complete), cor(statistic(holed)$u_star, complete))
  expect_gt(cor(table$u_star, complete), 0.95)
  expect_lt(mean(table$P.Value[!study$truth & !complete.cases(holed)] < 0.05), 0.07)
})
