test_that("IDs are kept as they are written", {
  for (ids in list(c("007", "1e5", "1.10"), c("a", "a", ""), c("NA", "nan", "T"), c("1", "2"))) {
    expect_identical(rownames(expression_from(c("gene,a,a", paste0(ids, ",1,2")))), ids)
  }
  expect_identical(colnames(expression_from(c("gene,a,a,1 x", "g,1,2,3"))), c("a", "a", "1 x"))
})

test_that("text and known numeric columns are annotation, and a message says so", {
  lines <- with_column(c("Entrez ID", 7157, 672, 60))
  path <- local_lines(paste0(lines, ",", c("what", "x", "", "z")))
  expect_message(X <- read_expression(path), "annotation: \"Entrez ID\", \"what\"")
  expect_clean_matrix(X)
  expected <- list2DF(list(`Entrez ID` = c(7157, 672, 60), what = c("x", NA, "z")))
  expect_identical(attr(X, "annotation"), expected)
})

test_that("featureCounts gives its counts alone", {
  X <- expression_from(c(
    "# Program:featureCounts v2.0.1; Command:\"featureCounts\" \"-o\" \"counts.txt\"",
    "Geneid\tChr\tStart\tEnd\tStrand\tLength\tbam/a.bam\tbam/b.bam",
    "g1\t1;1\t10;50\t20;70\t+;+\t32\t5\t0",
    "g2\tX\t100\t200\t-\t101\t7\t12"
  ))
  expect_identical(X[, "bam/b.bam"], c(g1 = 0, g2 = 12))
  expect_identical(dim(X), c(2L, 2L))
  expect_identical(attr(X, "format"), "featureCounts")
  expect_identical(attr(X, "annotation")$Strand, c("+;+", "-"))
})

test_that("a column of both text and numbers needs the user's word", {
  lines <- with_column(c("odd", "x", "y", "3"))
  expect_refusal(expression_from(lines), "\"odd\" has \"x\" on line 2.*`annotation`")
  expect_clean_matrix(expression_from(lines, annotation = "odd"))
  expect_clean_matrix(expression_from(lines, samples = 3:5))
  expect_refusal(expression_from(lines, samples = 2:5), "\"x\" on line 2")
})

test_that("numbers on both sides of annotation need the user's word", {
  lines <- with_column(c("score,what", "1,x", "2,y", "3,z"))
  expect_refusal(expression_from(lines), "both sides: \"score\" and \"a\"")
  expect_clean_matrix(expression_from(lines, annotation = "score"))
})

test_that("`samples` chooses and orders the columns", {
  X <- expression_from(clean_lines, samples = c("c", "a"))
  expect_identical(X[, ], clean_matrix[, c("c", "a")])
  expect_identical(attr(X, "annotation"), data.frame(b = c(2, -5.25, 8)))
  expect_refusal(expression_from(clean_lines, samples = 1:2), "holds IDs")
})

test_that("the IDs need not come first, or be there at all", {
  values <- sub("^[^,]*,", "", clean_lines)
  expect_clean_matrix(expression_from(paste0(values, ",", sub(",.*", "", clean_lines))))
  expect_refusal(expression_from(values), "\"a\", holds numbers.*`id = FALSE`")
  expect_identical(expression_from(values, id = FALSE)[, "a"], c(1.5, 4, 7))
  X <- expression_from(with_column(c("symbol", "A", "B", "C")), id = "symbol")
  expect_identical(rownames(X), c("A", "B", "C"))
  expect_identical(attr(X, "annotation")$gene, c("g1", "g2", "g3"))
})

test_that("a sample without values is kept, and one without a name is refused", {
  X <- expression_from(c("gene,a,b", "g1,1,", "g2,2,"))
  expect_identical(X[, "b"], c(g1 = NA_real_, g2 = NA))
  expect_refusal(expression_from(c("gene,a,,c", clean_lines[-1])), "Column 3 .* no name")
  expect_refusal(expression_from(c("sample,group", "a,x", "b,y")), "No sample was found")
})

test_that("an empty column of IDs gives way to another, or gets a warning", {
  emptied <- function(lines) c(lines[1], sub("^[^,]*", "", lines[-1]))
  lines <- emptied(with_column(c("symbol", "g1", "g2", "g3")))
  for (input in list(local_lines(lines), read.csv(text = lines))) {
    said <- capture_messages(X <- read_expression(input))
    expect_match(said, "\"symbol\", since the first is empty", all = FALSE)
    expect_clean_matrix(X)
  }
  expect_warning(expression_from(emptied(clean_lines)), "IDs, \"gene\", is empty")
})

test_that("row numbers that a filter has left are no IDs", {
  lines <- paste0(c("", 2, 5, 6), ",", clean_lines)
  expect_clean_matrix(expression_from(lines))
  expect_clean_matrix(read_quietly(read.csv(text = lines)))
})

test_that("a table in long format is refused as such, and a wide one with repeated IDs is not", {
  counts <- rna_counts(genes = 300)
  long <- stats::setNames(as.data.frame.table(counts), c("gene", "sample", "count"))
  path <- withr::local_tempfile()
  runs <- cbind(stats::setNames(long, c("gene", "run", "n")), tissue = "a", tpm = 1.5, len = 9)
  for (table in list(long, long[c(2, 1, 3)], long[long$count > 0, ], runs)) {
    write.csv(table, path, row.names = FALSE)
    expect_refusal(read_expression(path), "long format")
    expect_refusal(tellipsoid(table, CASE_GROUPS), "long format")
  }
  exons <- data.frame(gene = rep(paste0("g", 1:100), 3), exon = rep(1:3, each = 100), counts)
  expect_equal(unname(read_quietly(exons)[, ]), unname(counts))
})
