sheet_from <- function(path, samples) {
  X <- matrix(1, 1, length(samples), dimnames = list(NULL, samples))
  as_expression(X, sample_data = path)$sample_data
}

test_that("a whole sheet keeps its IDs as text, and its spellings", {
  lines <- c("sample;group;age;cage", "1.10;WT;1,5;01", "1.10;WT;1,5;01", "2;wt;;02", "Total;;3;")
  expect_message(sheet <- sheet_from(local_lines(lines), c("1.10", "2")), "totals")
  expect_identical(sheet, data.frame(
    sample = c("1.10", "2"), group = c("WT", "wt"), age = c(1.5, NA), cage = c("01", "02")
  ))
})

test_that("two spellings of one number stay two labels, and a warning says so", {
  clones <- c(a = "2.1", b = "2.10", c = "2.2", d = "2.1")
  path <- local_lines(c("sample,clone", paste0(names(clones), ",", clones)))
  expect_identical(sheet_from(path, names(clones))$clone, unname(clones))
  expect_warning(labels <- read_labels(path), "because of \"2.1\", \"2.10\"")
  expect_identical(labels, clones)
  expect_identical(suppressMessages(sheet_from(path, c("a", "c")))$clone, c(2.1, 2.2))
  gct <- c("#1.3", "1\t2\t0\t1", "id\ta\tb", "clone\t2.1\t2.10", "g1\t1\t2")
  expect_identical(attr(expression_from(gct), "sample_data")$clone, c("2.1", "2.10"))
})

test_that("the samples' names show which column is text, and which way the sheet runs", {
  sheet <- sheet_from(local_lines(c("mouse,group", "1.10,a", "1.2,b")), c("1.10", "1.2"))
  expect_identical(sheet$mouse, c("1.10", "1.2"))
  path <- local_lines(c("sample,a1,b1", "group,ctl,trt"))
  expect_message(sheet <- sheet_from(path, c("a1", "b1")), "run across")
  expect_identical(sheet, data.frame(sample = c("a1", "b1"), group = c("ctl", "trt")))
})

test_that("a file's own sample data is named by sample", {
  lines <- c("#1.3", "1\t2\t0\t1", "id\ta\tb", "group\tx\ty", "g1\t1\t2")
  expect_identical(
    read_sample_sheet(local_lines(lines)), data.frame(group = c("x", "y"), row.names = c("a", "b"))
  )
})

test_that("advice that names a reader's argument says where to give it", {
  sheet <- data.frame(sample = c("a", "b"), group = c("x", "y"))
  path <- local_workbook(list(old = sheet, new = sheet))
  expect_refusal(sheet_from(path, "a"), "`sample_data`.*with `sheet`.*belongs to read_labels")
  expect_identical(read_labels(path, sheet = "new"), c(a = "x", b = "y"))
  expect_refusal(sheet_from("absent", "a"), "cannot be read.$")
})

test_that("a sheet that is matched by position is typed too", {
  path <- local_lines(c("day,group", "1,a", "2,a", "3,b"))
  expression <- suppressMessages(as_expression(matrix(1, 1, 3), sample_data = path))
  expect_identical(expression$sample_data$day, c(1, 2, 3))
})
