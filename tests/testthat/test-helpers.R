test_that("expect_close() fails where there is nothing to compare, or a gap", {
  expect_success(expect_close(c(1, NA, Inf), c(1 + 1e-9, NA, Inf)))
  pairs <- list(
    list(NULL, NULL), list(NULL, 1), list(numeric(), numeric()), list(c(NA, NaN), c(NA, NaN)),
    list(c(1, 1), 1), list(c(1, NA), c(1, 2)), list(1, 1 + 1e-7), list(c(1, Inf), c(1, -Inf))
  )
  for (pair in pairs) expect_failure(expect_close(pair[[1]], pair[[2]]))
})
