read_public <- function(name, reader = read_expression, ...) {
  suppressMessages(suppressWarnings(reader(public_file("files", name), ...)))
}

test_that("a GCT file runs with its CLS file", {
  X <- read_public("all_aml_test.gct")
  labels <- read_public("all_aml_test.cls", read_labels)
  expect_warning(fit <- tellipsoid(X, labels), "un-logged")
  expect_output(print(fit), "7,129 genes: AML (14) minus ALL (21)", fixed = TRUE)
  expect_close(fit$u_star, dual_u(X, as.integer(labels)))
  expect_identical(fit$top$Description, attr(X, "annotation")$Description[fit$top$row])
})

test_that("a sample sheet in another order is matched by name", {
  X <- log2(read_public("counts.rpkm") + 1)
  genotype <- read_public("mouse_exp_design.csv", read_labels, "genotype")
  fit <- tellipsoid(X, genotype)
  tested <- fit$table$status == "ok"
  expect_identical(tested, unname(rowSums(X) > 0))
  expect_close(
    fit$table$t[tested], two_sample_fit(X[tested, ], 1 + (genotype[colnames(X)] == "Wt"))$t
  )
})

test_that("a GEO file's own sample data name the groups", {
  X <- read_public("GSE51280_series_matrix.txt.gz")
  fit <- suppressMessages(
    suppressWarnings(tellipsoid(X, "clinicalbenefit"), "tellipsoid_few_genes")
  )
  expect_close(fit$table$t, lm_fits(X[, fit$study$columns], fit$study$matrix)$t)
  expect_error(tellipsoid(read_public("GSE99709_series_matrix.txt.gz"), rep(1:2, 6)), "0 genes")
})

test_that("count files run as log-CPM", {
  skip_if_not_installed("edgeR")
  for (name in c("mousecounts_example.csv", "featurecounts_counts.txt")) {
    X <- read_public(name)
    labels <- c(rep(1:2, each = 3), rep(NA, ncol(X) - 6))
    expect_warning(
      fit <- suppressMessages(tellipsoid(X, labels, transform = "logcpm")),
      class = "tellipsoid_low_counts"
    )
    table <- fit$table
    tested <- table$status == "ok"
    logged <- edgeR::cpm(X[, ], log = TRUE)[tested, 1:6]
    expect_close(table$logFC[tested], rowMeans(logged[, 4:6]) - rowMeans(logged[, 1:3]))
    expect_identical(!tested, unname(rowSums(X[, 1:6]) == 0))
  }
})
