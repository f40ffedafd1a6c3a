test_that("only a name that the table has once is matched", {
  table <- c("a", "b", "b", NA, "c")
  expect_identical(match_one(c("c", "b", NA, "d", "a", "c"), table), c(5L, NA, NA, NA, 1L, 5L))
})

test_that("no column is chosen from two that differ only in case, however many there are", {
  names <- c(paste0("ctl", 1:600), paste0("CTL", 1:300))
  locate <- function(numbers) locate_names(paste0("Ctl", numbers), names, "samples")
  expect_identical(locate(301:600), 301:600)
  for (number in 1:300) expect_refusal(locate(number), "but the choices are")
})

test_that("no weight goes to a level that two factors share, however many there are", {
  levels <- paste0("L", 1:300)
  sheet <- data.frame(donor = factor(rep(levels, each = 3), levels))
  sheet$batch <- factor(levels[(as.integer(sheet$donor) + 0:2) %% 300 + 1], levels)
  expression <- as_expression(matrix(0, 2, 900), sample_data = sheet)
  model <- as_model(expression, design = ~ donor + batch)
  weigh <- function(names) as_hypothesis(model, NULL, stats::setNames(c(1, -1), names))
  weights <- weigh(c("batchL3", "batchL2"))
  expect_identical(colnames(model$matrix)[weights != 0], c("batchL2", "batchL3"))
  for (k in 2:300) {
    expect_error(weigh(levels[k - 0:1]), "name before each level", class = "tellipsoid_ambiguous")
  }
})
