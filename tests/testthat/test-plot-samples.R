test_that("a sample without a name is called by its column of `X`", {
  X <- unname(simulate_expression(600, n = 24, up = 0, seed = 1)$X)
  X[, 10] <- X[, 10] + withr::with_seed(1, rnorm(600, sd = 4))
  labels <- replace(rep(c("A", "B"), each = 12), 1:2, NA)
  fit <- suppressMessages(tellipsoid(X, labels, method = "adaptive"))
  expect_identical(setdiff(plot(fit, "samples", n = 1)$data$name, ""), "10")
})
