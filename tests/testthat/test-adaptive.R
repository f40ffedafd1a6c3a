skip_if_not_installed("limma")
study <- small_study()
design <- cbind(1, study$group)

expect_oracle <- function(X, design, keep = NULL) {
  fit <- tellipsoid(X, design = design, coef = ncol(design), method = "adaptive", keep = keep)
  expected <- adaptive_oracle(X, design, keep)
  expect_close(fit$u_star, expected$statistic, 1e-6)
  expect_close(log(fit$table$P.Value), log(expected$p), 1e-5)
  expect_close(summary(fit)$keep, expected$keep)
  invisible(expected)
}

test_that("the engine agrees with the method in plain R", {
  for (keep in list(NULL, 0, 0.4)) expect_oracle(study$X, design, keep)
  expect_oracle(study$X, cbind(1, sqrt(1:12), rep(0:1, 6), study$group))
})

test_that("it agrees on both sides of the size at which the covariance takes one round", {
  for (n in 61:62) {
    larger <- simulate_expression(600, n = c(30, n - 30), seed = 1)
    expect_oracle(larger$X, cbind(1, as.integer(larger$labels)))
  }
})

test_that("real contrasts agree too, and keep much of their shift", {
  set <- leukaemia_set()
  expect_gt(expect_oracle(Biobase::exprs(set), cbind(1, set$mol.biol == "NEG"))$keep, 0.3)
  expect_output(
    print(summary(tellipsoid(set, "mol.biol", method = "adaptive"))), "biology or a batch"
  )
  prostate <- prostate_study()
  expect_gt(expect_oracle(prostate$X, cbind(1, as.integer(prostate$labels)))$keep, 0.3)
})

test_that("keep = 1 is limma's moderated t", {
  equal_variances <- unit_rows(two_sample_fit(study$X, study$group)$residual) +
    outer(seq(-1, 1, length.out = 600), study$group)
  for (X in list(study$X, equal_variances)) {
    expected <- limma::topTable(limma::eBayes(limma::lmFit(X, design)), 2, Inf, sort.by = "none")
    table <- tellipsoid(X, study$labels, method = "adaptive", keep = 1)$table
    expect_close(table$u_star, expected$t, 1e-6)
    for (column in c("logFC", "AveExpr", "P.Value", "adj.P.Val")) {
      expect_close(table[[column]], expected[[column]], 1e-7)
    }
  }
})

test_that("with missing values, variances are moderated on each gene's own df", {
  X <- with_missing(study$X, 300)
  fits <- lm_fits(X, design)
  variance <- rowSums(fits$residual^2) / fits$df
  # From version 3.62, squeezeVar() has another estimator for unequal df; this is Smyth's.
  prior <- limma::fitFDist(variance, fits$df)
  posterior <- (prior$df2 * prior$scale + fits$df * variance) / (prior$df2 + fits$df)
  fit <- tellipsoid(X, study$labels, method = "adaptive", keep = 1)
  expect_close(fit$u_star, fits$t * sqrt(variance / posterior), 1e-6)
})

test_that("keep = 0 removes a batch that follows the groups", {
  loadings <- withr::with_seed(2, rnorm(600))
  X <- study$X + outer(loadings, 3 * study$group + withr::with_seed(3, rnorm(12)))
  found <- function(keep) {
    sum(study$truth[tellipsoid(X, study$labels, R = 20, method = "adaptive", keep = keep)$top$row])
  }
  expect_gte(found(0), 10)
  expect_lt(found(1), 10)
})

test_that("it warns outside the range where its p-values were checked", {
  adaptive <- function(rows, columns) {
    tellipsoid(study$X[rows, columns], study$labels[columns], method = "adaptive")
  }
  expect_warning(adaptive(1:600, c(1, 2, 6, 7)), class = "tellipsoid_few_samples")
  expect_warning(adaptive(1:50, 1:12), class = "tellipsoid_few_genes")
  expect_error(adaptive(1:10, 1:12), "at least 20")
})
