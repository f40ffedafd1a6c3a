test_that("genes turned into dates get a warning and stay as they are", {
  for (date in c("1-Mar", "Sep-02", "02-Sep-2020", "2020-03-01", "3/1/2020", "01. Mrz", "44256")) {
    lines <- sub("g2", date, clean_lines)
    expect_warning(X <- expression_from(lines), "line 3", class = "tellipsoid_date_genes")
    expect_identical(rownames(X)[2], date)
  }
  expect_false(any(resembles_spreadsheet_date(c("MARCH1", "SEPT2", "Sep15", "Oct-4", "1007_s_at"))))
  expect_false(any(resembles_spreadsheet_date(c("44256", "7157", "672"))))
})

test_that("rows that are not genes are kept and reported", {
  expect_warning(X <- expression_from(c(clean_lines, "__no_feature,1,2,3")), "summaries.*line 5")
  expect_identical(nrow(X), 4L)
  path <- local_lines(c(clean_lines, "Source: lab,,,"))
  expect_message(read_expression(path), "without any value, first on line 5")
})

test_that("whole numbers among fractions get a warning", {
  lines <- c("gene,hits,a,b", paste0("g", 1:12, ",", 101:112, ",1.5,2.5"))
  expect_warning(expression_from(lines), "\"hits\"", class = "tellipsoid_odd_sample")
})

test_that("labels that look mistyped get a warning", {
  sheet <- function(labels) c("sample,group", paste0(letters[seq_along(labels)], ",", labels))
  expect_warning(labels_from(sheet(c("WT", "wt", "KO"))), "\"WT\", \"wt\"")
  expect_warning(labels_from(sheet(c("WT", "WT.", "KO"))), "\"WT\", \"WT.\"")
  expect_warning(labels_from(sheet(c("5", "about 7", "9"))), "\"about 7\"")
  expect_warning(labels_from(sheet(c("WT", "\uff37\uff34", "KO"))), "width")
  expect_silent(labels_from(sheet(c("ER+", "ER-", "ER+"))))
})
