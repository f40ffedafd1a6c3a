study <- small_study()
expected <- tellipsoid(study$X, study$labels)$u_star
u_with <- function(labels, ...) tellipsoid(study$X, labels, ...)$u_star

test_that("every coding of two groups gives the same result", {
  codings <- list(
    study$group, study$group - 1, study$group == 2, c("Z", "a")[study$group],
    c(9, 10)[study$group], factor(c("z", "a")[study$group], c("unused", "z", "a"))
  )
  for (labels in codings) expect_identical(u_with(labels), expected)
})

test_that("`reference` picks the baseline", {
  expect_close(u_with(study$labels, reference = "treated"), -expected)
  expect_close(u_with(study$group, reference = 2), -expected)
  expect_error(
    u_with(study$labels, reference = "wt"), "one of \"control\", \"treated\", not \"wt\""
  )
})

test_that("named labels are matched, and a mismatch lists the names", {
  named <- setNames(study$labels, colnames(study$X))
  expect_identical(u_with(rev(named)), expected)
  names(named)[2] <- "sampel2"
  expect_error(u_with(named), "Only in `X`: \"sample2\".*Only in `labels`: \"sampel2\"")
  names(named)[2] <- "sample1"
  expect_error(u_with(named), "Repeated: \"sample1\"")
  expect_message(tellipsoid(unname(study$X), named), "matched by position")
})

test_that("samples with an NA label are dropped, with a message", {
  expect_message(fit <- tellipsoid(study$X, replace(study$labels, 2, NA)), "1 sample .*\"sample2\"")
  expect_identical(fit$u_star, tellipsoid(study$X[, -2], study$labels[-2])$u_star)
  expect_output(print(fit), "control (4)\nLeft out: 1 sample with NA (\"sample2\")", fixed = TRUE)
})

test_that("anything but two groups of two or more is refused, with the counts", {
  expect_error(
    u_with(rep(c("A", "B", "C"), c(5, 5, 2))), "3 groups: \"A\" \\(5\\), .*\"C\" \\(2\\)"
  )
  expect_error(u_with(rep("A", 12)), "1 group: \"A\" \\(12\\)")
  expect_error(u_with(c(1, rep(2, 11))), "Too few samples")
  expect_error(u_with(rep(1:2, 5)), "10 values, but `X` has 12 samples")
  expect_error(tellipsoid(study$X), "`labels` is missing")
  expect_error(tellipsoid(t(study$X), study$labels), "looks transposed")
})

test_that("group codes become a trait only on request", {
  dose <- rep(1:3, 4)
  expect_error(u_with(dose), "3 groups.*use I\\(labels\\)")
  expect_close(u_with(I(dose)), tellipsoid(study$X, design = cbind(1, dose))$u_star)
  expect_message(u_with(10 * dose), "continuous trait with the values 10, 20, 30")
})

test_that("a blank label is not a group", {
  expect_error(u_with(rep(c("", "mutant"), c(5, 7))), "label is blank for \"sample1\"")
})

test_that("one column serves as labels, and a design matrix is redirected", {
  expect_close(u_with(scale(sqrt(1:12))), u_with(sqrt(1:12)))
  expect_identical(u_with(data.table::data.table(study$labels)), expected)
  expect_error(u_with(model.matrix(~ study$labels)), "as `design = `")
})
