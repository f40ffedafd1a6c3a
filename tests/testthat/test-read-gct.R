gct_12 <- c("#1.2", "3\t3", gsub(",", "\t", sub(",", ",Description,", clean_lines)))
gct_13 <- gsub(",", "\t", c(
  "#1.3", "3,3,2,2", "id,score,what,a,b,c", "group,na,na,x,y,", "dose,-666,-666,1,2.5,-666",
  "g1,1,one,1.5,2,3", "g2,-666,na,4,-5.25,6", "g3,3,three,7,8,900"
))

test_that("GCT 1.2 is read, also after a spreadsheet has padded it", {
  X <- expression_from(gct_12)
  expect_clean_matrix(X)
  expect_identical(attr(X, "format"), "GCT 1.2")
  expect_clean_matrix(expression_from(paste0(gct_12, c("\t\t\t\t", "\t\t\t", rep("", 4)))))
})

test_that("GCT 1.3 trusts its counts, and fillers are missing", {
  X <- expression_from(gct_13)
  expect_clean_matrix(X)
  genes <- data.frame(score = c(1, NA, 3), what = c("one", NA, "three"))
  samples <- data.frame(group = c("x", "y", NA), dose = c(1, 2.5, NA))
  expect_identical(attr(X, "annotation"), genes)
  expect_identical(attr(X, "sample_data"), samples)
  expect_identical(labels_from(gct_13, "dose"), c(a = 1, b = 2.5, c = NA))
})

test_that("-666 among the values is a value", {
  expect_identical(expression_from(sub("900", "-666", gct_13))["g3", "c"], -666)
})

test_that("counts that do not fit the file are refused", {
  expect_refusal(expression_from(gct_12[-6]), "3 genes, but there are 2 up to the end on line 5")
  expect_refusal(expression_from(replace(gct_12, 2, "2\t3")), "2 genes, but there are 3")
  expect_refusal(expression_from(replace(gct_12, 2, "3\t2")), "header on line 3 has 5")
  expect_refusal(expression_from(replace(gct_12, 2, "3\t-3")), "needs 2 counts on line 2")
  expect_refusal(expression_from(gct_12[1:2]), "cut")
  expect_refusal(expression_from(replace(gct_12, 2, "99999999999\t3")), "limit is 2,000,000,000")
})

test_that("what a GCT file cannot give is refused", {
  expect_refusal(labels_from(gct_12), "no sample data")
  expect_refusal(expression_from(gct_12, samples = 3), "`samples` does not apply")
})

test_that("row numbers are no IDs, as in GTEx's files, and `id` chooses a column", {
  rows <- paste0(0:2, ",", sub(",", paste0(",", "S", ","), clean_lines[-1]))
  lines <- gsub(",", "\t", c("#1.3", "3,3,2,0", "id,Name,Description,a,b,c", rows))
  said <- capture_messages(X <- read_expression(local_lines(lines)))
  expect_match(said, "named by column \"Name\"", all = FALSE)
  expect_clean_matrix(X)
  expect_identical(rownames(expression_from(lines, id = "Description")), rep("S", 3))
  expect_identical(rownames(expression_from(lines, id = "id")), c("0", "1", "2"))
  filtered <- utils::read.delim(text = lines, skip = 2)[-2, ]
  expect_identical(read_quietly(filtered)[, ], clean_matrix[-2, ])
  numbered <- c(gct_12[1:2], "Name\tDescription\ta\tb\tc", paste0(1:3, "\t", clean_lines[-1]))
  expect_clean_matrix(expression_from(gsub(",", "\t", numbered)))
})
