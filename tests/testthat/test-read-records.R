test_that("separators and quoting do not change the matrix", {
  for (sep in c("\t", ";", "|", " ", "   ", ", ")) {
    expect_clean_matrix(expression_from(gsub(",", sep, clean_lines)))
    expect_clean_matrix(expression_from(gsub(",", sep, gsub("([^,]+)", "\"\\1\"", clean_lines))))
  }
  expect_clean_matrix(expression_from(c("sep=;", chartr(",.", ";,", clean_lines))))
})

test_that("what R writes is read back", {
  path <- withr::local_tempfile()
  for (write in list(utils::write.table, utils::write.csv, utils::write.csv2)) {
    write(clean_matrix, path)
    expect_clean_matrix(read_quietly(path))
    write(data.frame(gene = rownames(clean_matrix), clean_matrix, row.names = NULL), path)
    X <- read_quietly(path)
    expect_clean_matrix(X)
    expect_null(attr(X, "annotation"))
  }
})

test_that("quoted fields may hold separators, quotes and line breaks", {
  notes <- c("note", "\"a, b\"", "\"5\"\" end\"", "\"two\n\nlines\"")
  X <- expression_from(paste0(clean_lines, ",", notes))
  expect_clean_matrix(X)
  expect_identical(attr(X, "annotation")$note, c("a, b", "5\" end", "two lines"))
})

test_that("stray quotes swallow no rows", {
  strays <- list(c("\"open", "x", "y"), c("\"open", "x", "shut\""), c("5\" a", "\"b\" c", "\""))
  for (notes in strays) {
    X <- expression_from(paste0(clean_lines, ",", c("note", notes)))
    expect_clean_matrix(X)
    expect_identical(attr(X, "annotation")$note, notes)
  }
})

test_that("empty rows, empty columns and trailing separators are ignored", {
  expect_clean_matrix(expression_from(c("", clean_lines[1:2], "", ",,,", clean_lines[3:4], " ")))
  expect_clean_matrix(expression_from(paste0(clean_lines, ",,")))
  expect_clean_matrix(expression_from(paste0(clean_lines, c("", ",", ",", ","))))
  expect_clean_matrix(expression_from(paste0(clean_lines, c(",", "", "", ""))))
  expect_clean_matrix(expression_from(paste0(",", clean_lines)))
})

test_that("a ragged row is refused with its line, wherever it is", {
  lines <- c("Title", "", "gene,a,b,c", paste0("g", 1:500, ",1,2,3"))
  for (line in c(4, 5, 250, 503)) {
    for (row in c("g", "g,1,2", "g,1,2,3,4")) {
      expect_refusal(expression_from(replace(lines, line, row)), paste("line", line, "has"))
    }
  }
})

test_that("line numbers count the lines inside quotes", {
  expect_refusal(expression_from(c("gene,a,b", "\"g\n1\",1,2", "g2,1,2", "g3,1")), "line 5 has 2")
})
