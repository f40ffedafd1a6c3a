clean_frame <- data.frame(gene = rownames(clean_matrix), clean_matrix)

test_that("a workbook is recognised by content, plain or gzipped, wherever its table starts", {
  path <- local_workbook(clean_frame, startRow = 3, startCol = 2)
  bytes <- readBin(path, "raw", file.size(path))
  expect_clean_matrix(read_quietly(local_bytes(gzip_bytes(bytes))))
  X <- read_quietly(local_bytes(bytes))
  expect_clean_matrix(X)
  expect_identical(attr(X, "format"), "xlsx")
  expect_refusal(read_expression(local_bytes(bytes[1:2000])), "cut or damaged")
})

test_that("cells keep their precision and their text", {
  sheet <- data.frame(gene = c("007", "a, \"b\"\nc"), a = c(pi, 1e-20), b = c("1.5", "n/a"))
  X <- read_expression(local_workbook(sheet))
  expect_identical(rownames(X), c("007", "a, \"b\" c"))
  expect_equal(unname(X[, ]), cbind(c(pi, 1e-20), c(1.5, NA)), tolerance = 1e-14)
  X <- read_expression(local_workbook(data.frame(gene = c(1e5, 7157), a = 1:2)))
  expect_identical(rownames(X), c("100000", "7157"))
})

test_that("date cells pass neither for IDs nor for values", {
  dates <- as.Date(c("2021-03-01", "2021-09-02"))
  path <- local_workbook(data.frame(gene = dates, a = 1:2))
  expect_warning(read_expression(path), "2021-03-01", class = "tellipsoid_date_genes")
  path <- local_workbook(data.frame(gene = c("g1", "g2"), a = dates), startRow = 4)
  expect_refusal(read_expression(path, samples = "a"), "\"2021-03-01\" on row 5")
})

test_that("one of several sheets must be chosen", {
  sheet <- data.frame(sample = c("a", "b"), group = c("x", "y"))
  path <- local_workbook(list(design = sheet, values = clean_frame))
  expect_refusal(read_expression(path), "\"design\", \"values\". Choose one with `sheet`")
  expect_clean_matrix(read_expression(path, sheet = "values"))
  expect_identical(read_labels(path, sheet = 1), c(a = "x", b = "y"))
  expect_clean_matrix(read_expression(local_workbook(list(a = data.frame(), b = clean_frame))))
})
