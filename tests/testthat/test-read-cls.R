classes <- factor(c("tumour", "normal"), levels = c("tumour", "normal"))

test_that("labels map to the classes, whose order is the file's", {
  for (labels in list("0 0 1 1", "0\t0\t1\t1", c("0 0", "1 1"), "1 1 2 2", "T T N N")) {
    expect_identical(cls_from(labels), classes[c(1, 1, 2, 2)])
  }
  expect_identical(cls_from("normal tumour tumour normal"), classes[c(2, 1, 1, 2)])
})

test_that("where GenePattern and GSEA disagree, the user decides", {
  expect_refusal(cls_from("1 1 0 0"), "line 3 is ambiguous.*\"normal\", as in GenePattern")
  expect_refusal(cls_from("2 2 1 1"), "ambiguous")
  expect_refusal(cls_from("N N T T"), "ambiguous")
  expect_identical(cls_from("1 1 0 0", cls_coding = "index"), classes[c(2, 2, 1, 1)])
  expect_identical(cls_from("1 1 0 0", cls_coding = "order"), classes[c(1, 1, 2, 2)])
})

test_that("a file that contradicts its counts is refused", {
  expect_refusal(cls_from("0 0 1"), "4 samples on line 1, but has 3 labels")
  expect_refusal(cls_from("0 1 2 2"), "do not fit")
  expect_refusal(cls_from("tumour tumour tumor tumor"), "do not fit")
  expect_refusal(cls_from(NULL), "cut")
  expect_refusal(labels_from(c("2 2 1", "# B cell T cell", "0 1")), "2 distinct class names")
})

test_that("a continuous file gives numbers", {
  lines <- c("#numeric", "#dose", "1 2.5 3", "#time", "0 10", "20")
  expect_identical(labels_from(lines, "time"), c(0, 10, 20))
  expect_identical(labels_from(lines[1:3]), c(1, 2.5, 3))
})
