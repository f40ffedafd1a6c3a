test_that("with few samples, the FDR counts every split", {
  study <- small_study(genes = 200, n = c(4, 4))
  null <- apply(combn(8, 4), 2, function(second) dual_u(study$X, 1 + 1:8 %in% second))
  fit <- tellipsoid(study$X, study$labels, fdr = 0.2)
  expected <- counted_fdr(dual_u(study$X, study$group), null)
  expect_close(fit$table$adj.P.Val, expected)
  expect_close(fit$table$adj.P.Val, p.adjust(fit$table$P.Value, "BH"))
  expect_setequal(fit$top$row, which(expected <= 0.2))
  expect_gt(nrow(fit$top), 0)
  expect_output(print(fit), "all 34 permutations")
})

test_that("pairs are permuted within themselves", {
  study <- small_study(genes = 60, n = c(4, 4))
  pair <- rep(1:4, 2)
  paired_u <- function(flips) {
    fits <- lm_fits(
      study$X, cbind(model.matrix(~ factor(pair)), xor(study$group == 2, flips[pair]))
    )
    svd_u(fits$t, unit_rows(fits$residual))
  }
  null <- apply(expand.grid(rep(list(c(FALSE, TRUE)), 4)), 1, paired_u)
  fit <- tellipsoid(study$X, study$labels, pairs = pair, permutations = 100)
  expect_close(fit$table$adj.P.Val, counted_fdr(null[, 1], null))
})

test_that("covariates stay with their samples, and a split that repeats one is passed over", {
  study <- small_study(genes = 60, n = c(4, 4))
  covariates <- data.frame(age = c(30, 51, 44, 38, 62, 35, 47, 58), sex = rep(c("F", "M"), 4))
  splits <- apply(combn(8, 4), 2, function(second) 1:8 %in% second)
  splits <- splits[, abs(cor(splits, covariates$sex == "F")) < 0.99]
  null <- apply(splits, 2, function(split) {
    fits <- lm_fits(study$X, cbind(model.matrix(~ age + sex, covariates), split))
    svd_u(fits$t, unit_rows(fits$residual))
  })
  fit <- tellipsoid(study$X, study$labels, covariates = covariates, permutations = 200)
  expect_close(fit$table$adj.P.Val, counted_fdr(fit$u_star, null))
  expect_output(print(summary(fit)), "all 33 permutations")
})

test_that("p-values on noise are calibrated with covariates", {
  withr::local_seed(1)
  labels <- rep(1:2, each = 10)
  below <- replicate(10, {
    covariates <- matrix(rnorm(60) + labels, 20)
    X <- matrix(rnorm(20000), 1000) + tcrossprod(matrix(rnorm(3000), 1000), covariates)
    mean(tellipsoid(X, labels, covariates = covariates, permutations = 20)$table$P.Value < 0.05)
  })
  # Four binomial standard errors of 10,000 p-values.
  expect_lt(abs(mean(below) - 0.05), 4 * sqrt(0.05 * 0.95 / 10000))
})

test_that("the seed alone decides the permutations", {
  study <- small_study()
  p <- function(...) tellipsoid(study$X, study$labels, permutations = 20, ...)$table$P.Value
  expect_identical(withr::with_seed(1, p()), withr::with_seed(2, p()))
  expect_false(identical(p(seed = 1), p(seed = 2)))
})

test_that("a level out of reach is explained, and an empty list is a normal result", {
  study <- small_study(n = c(3, 3))
  expect_warning(
    fit <- tellipsoid(study$X, study$labels, fdr = 0.05),
    "10 labellings cannot show a rate below 0.1. These samples allow no more"
  )
  expect_identical(fit$top, as.data.frame(fit)[0, ])
  expect_output(print(fit), "No gene at an FDR of 0.05")
  expect_output(print(summary(fit)), "Listed: 0 genes")
  expect_warning(
    tellipsoid(study$X, study$labels, fdr = 0.05, permutations = 5),
    "Raise `permutations`"
  )
})
