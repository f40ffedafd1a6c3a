X <- small_study(genes = 200, n = c(12, 12))$X
sheet <- data.frame(sample = colnames(X), age = sin(1:24), group = c("A", "B", "C"))

fit_of <- function(..., table = sheet) {
  tellipsoid(X, ..., sample_data = table, method = "adaptive")
}

test_that("a factor's own contrasts are honoured, even too few of them", {
  sheet$group <- factor(sheet$group)
  contrasts(sheet$group, 1) <- contr.poly(3)
  expected <- lm_fits(X, model.matrix(~ age + group, sheet))
  expect_close(fit_of(design = ~ age + group, table = sheet)$table$t, expected$t)
  expect_close(fit_of(design = ~ age + C(factor(group), "contr.poly", 1))$table$t, expected$t)
})

test_that("a vector of the wrong length is refused, even if it fits the complete samples", {
  rin <- cos(1:23)
  holed <- transform(sheet, age = replace(age, 1, NA))
  suppressMessages(expect_error(fit_of(design = ~ rin + age, table = holed), "lengths differ"))
})

test_that("a sample to which the formula gives NA is left out, by name", {
  expect_message(
    fit <- fit_of(design = ~ poly(age, 2) + factor(group, c("A", "B"))),
    "8 samples whose factor.* is NA: \"sample3\""
  )
  kept <- sheet$group != "C"
  expected <- lm_fits(X[, kept], model.matrix(~ poly(age, 2) + group, sheet[kept, ]))
  expect_close(fit$table$t, expected$t)
})

test_that("an impossible design is refused before its matrix is built", {
  # The matrix would take 150 GB.
  wide <- data.frame(a = factor(1:3000 %% 2500), b = factor(1:3000 %/% 1.2))
  expect_error(
    tellipsoid(matrix(1, 2, 3000), design = ~ a * b, sample_data = wide) |> suppressMessages(),
    "Too few samples: 3,000 .* 6,252,500 columns"
  )
})
