real <- small_study(n = c(15, 15))

test_that("simulated data have the stated correlation and shifts", {
  study <- simulate_expression(300, n = 4000, up = 20, down = 10, effect = 2, seed = 1)
  fit <- two_sample_fit(study$X, as.integer(study$labels))
  correlation <- cor(t(fit$residual))
  expect_close(sqrt(mean(correlation[upper.tri(correlation)]^2)), 0.153, 0.01)
  shift <- round(rowMeans(study$X[, 2001:4000]) - rowMeans(study$X[, 1:2000]))
  expect_identical(as.vector(table(shift)), c(10L, 270L, 20L))
  expect_identical(study$truth, unname(abs(shift) == 2))
})

test_that("the fair protocol changes only the planted values", {
  study <- spike_in(real$X, n = 16, seed = 1)
  original <- real$X[, colnames(study$X)]
  change <- (study$X - original) / apply(original, 1, sd)
  expect_true(all(change[!study$truth, ] == 0) && all(change[, 1:8] == 0))
  expect_close(sort(change[study$truth, 16]), rep(c(-1, 1), c(5, 10)) * 2.5 * sqrt(4 / 16))
  expect_error(spike_in(real$X, n = 31), "has only 30")
  expect_error(spike_in(real$X, protocol = "paper"), "needs `labels`")
})

test_that("the paper's protocol leaks: it finds tiny shifts in independent noise", {
  # Odd sizes, because a split that halves both original groups exactly escapes the leak.
  noise <- simulate_expression(3000, n = c(31, 31), up = 0, correlation = 0, seed = 1)
  fdr <- function(...) {
    result <- benchmark_methods(
      noise$X, ...,
      R = 25, methods = c("tellipsoid", "t"), replicates = 5, up = 50, down = 25, effect = 0.1
    )
    tapply(result$fdr, result$method, mean)
  }
  leaky <- fdr(labels = noise$labels, protocol = "paper")
  expect_identical(leaky[["tellipsoid"]], 0)
  expect_gt(leaky[["t"]], 0.8)
  expect_gt(fdr(protocol = "fair")[["tellipsoid"]], 0.8)
})

test_that("the result has a row for each replicate, method and list length", {
  truth <- real$truth
  oracle <- function(X, labels) as.double(truth)
  result <- benchmark_methods(
    function() real, R = c(20, 40), methods = list("t", oracle = oracle), replicates = 2
  )
  expect_named(result, c("replicate", "method", "R", "false_positives", "fdr", "seconds", "error"))
  expect_identical(result$replicate, rep(1:2, each = 4))
  expect_identical(result$fdr[result$method == "oracle"], c(0, 0.5, 0, 0.5))
  expect_error(benchmark_methods(function() real, n = 10), "leave out the arguments")
})

test_that("the number of workers changes no result", {
  skip_if_not_installed("BiocParallel")
  noisy <- function(X, labels) stats::rnorm(nrow(X))
  run <- function(BPPARAM) {
    result <- benchmark_methods(
      real$X,
      R = 200, methods = list("tellipsoid", noisy = noisy), replicates = 4, BPPARAM = BPPARAM
    )
    result[names(result) != "seconds"]
  }
  serial <- run(NULL)
  withr::local_seed(1)
  before <- .Random.seed
  for (workers in 1:2) {
    back_end <- withr::with_preserve_seed(
      BiocParallel::SnowParam(workers, manager.hostname = "localhost")
    )
    expect_identical(run(back_end), serial)
  }
  expect_identical(.Random.seed, before)
})

test_that("a replicate's warning comes once, with its class", {
  X <- simulate_expression(300, n = 20, up = 0, seed = 1)$X
  run <- function() benchmark_methods(X, methods = c("t", "voom"), replicates = 3)
  expect_length(capture_warnings(run()), 1)
  expect_warning(run(), class = "tellipsoid_method_failed")
})
