test_that("cells are refused before they are made dense, as a study or as a cohort", {
  skip_if_not_installed("Matrix")
  outcome <- in_new_r({
    options(java.parameters = "-Xmx256m")
    # R's own limit is below one dense copy, so an allocation would fail with another error.
    mem.maxVSize(1000)
    genes <- paste0("g", 1:20000)
    cells <- Matrix::sparseMatrix(1:30000 %% 20000 + 1, 1:30000, x = 3)
    rownames(cells) <- genes
    study <- matrix(100 + 1:120000 %% 97, 20000, dimnames = list(genes))
    labels <- rep(1:2, 15000)
    calls <- alist(
      tellipsoid(cells, labels, transform = "counts"),
      compare_methods(cells, labels, transform = "counts"),
      benchmark_methods(cells, transform = "counts"),
      tellipsoid(study, labels[1:6], method = "adaptive", transform = "counts", background = cells),
      benchmark_methods(cells, n = 6, transform = "counts"),
      spike_in(cells, transform = "counts"),
      spike_in(cells)
    )
    lapply(calls, function(call) tryCatch(eval(call), error = identity))
  })
  for (error in outcome) expect_s3_class(error, "tellipsoid_memory")
  said <- vapply(outcome, conditionMessage, character(1))
  expect_match(said[1:3], "Java memory")
  expect_match(said[4:7], "would be made dense.*sum them by sample")
})

test_that("results that R has read take none of Java's heap, however seldom R collects garbage", {
  # The 30 contrasts' columns add up to 200 MB, and R first collects at 2 GB.
  contrasts <- in_new_r(env = c(R_VSIZE = "2G"), {
    options(java.parameters = "-Xmx96m")
    set.seed(1)
    X <- matrix(rnorm(5e4 * 62), 5e4)
    length(tellipsoid_many(X, gl(31, 2), reference = "1"))
  })
  expect_identical(contrasts, 30L)
})
