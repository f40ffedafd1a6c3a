groups <- rep(1:2, each = 4)
counts <- rna_counts(groups)

expect_fit_of <- function(fit, logged, ...) {
  expected <- skewed(tellipsoid(logged, ...))
  tested <- fit$table[fit$table$status == "ok", ]
  testthat::expect_identical(tested$gene, rownames(logged))
  for (column in c("u_star", "t", "logFC", "AveExpr", "rank")) {
    expect_close(tested[[column]], expected$table[[column]])
  }
}

test_that("counts are filtered, normalised and logged as by edgeR", {
  sparse <- Matrix::Matrix(counts, sparse = TRUE)
  for (X in list(counts, counts * 0.731, as.data.frame(counts), sparse)) {
    logged <- edger_log_cpm(as.matrix(X), group = groups)
    for (method in BOTH_METHODS) {
      fit <- tellipsoid(X, groups, transform = "counts", method = method)
      expect_fit_of(fit, logged, groups, method = method)
    }
  }
})

test_that("the filter follows the design, and only the samples in use count", {
  pair <- rep(1:4, 2)
  logged <- edger_log_cpm(counts, design = model.matrix(~ factor(pair) + groups))
  expect_gt(nrow(logged), nrow(edger_log_cpm(counts, group = groups)))
  fit <- tellipsoid(counts, groups, pairs = pair, transform = "counts")
  expect_fit_of(fit, logged, groups, pairs = pair)

  with_empty <- cbind(failed = 0, counts)
  fit <- suppressMessages(tellipsoid(with_empty, c(NA, groups), transform = "counts"))
  expect_fit_of(fit, edger_log_cpm(counts, group = groups), groups)
})

test_that("filtered genes and tallies keep their row, rank last and are counted in the print", {
  tallies <- c("__no_feature", "ambiguous", "too_low_aQual", "N_multimapping", "Total")
  X <- rbind(matrix(1e6 * groups, 5, 8, TRUE, list(tallies)), counts)
  fit <- tellipsoid(X, groups, transform = "counts")
  logged <- edger_log_cpm(counts, group = groups)
  expect_fit_of(fit, logged, groups)
  expect_named(fit$u_star, rownames(X))
  expect_identical(fit$top$gene, rownames(X)[fit$top$row])
  left_out <- as.data.frame(fit)[-seq_len(nrow(logged)), ]
  low <- 3000 - nrow(logged)
  expect_identical(left_out$status, rep(c("tally row", "low counts"), c(5, low)))
  expect_identical(left_out$rank, (nrow(logged) + 1):3005)
  expect_output(print(fit), "Transform: counts filtered by filterByExpr, normalised by TMM")
  expect_output(print(fit), paste("Left out:", low, "genes with low counts; 5 tally rows"))
})

test_that("public counts go from a file and a shuffled sheet to edgeR's list in two calls", {
  for (name in c("pasilla", "pickrell")) {
    study <- public_study(name)
    labels <- study$samples[[1]]
    files <- c(withr::local_tempfile(), withr::local_tempfile())
    write.csv(study$x, files[1])
    sheet <- data.frame(sample = colnames(study$x), group = labels)
    write.csv(sheet[withr::with_seed(1, sample(nrow(sheet))), ], files[2], row.names = FALSE)

    X <- read_expression(files[1])
    fit <- tellipsoid(X, "group", sample_data = files[2], transform = "counts", method = "adaptive")
    logged <- edger_log_cpm(study$x, group = labels)
    expect_fit_of(fit, logged, as.character(labels), method = "adaptive")
  }
})

test_that("a DGEList's factors and offsets are honoured, and TMM stands in for neither", {
  set <- edgeR::DGEList(counts, group = groups)
  fit <- function(set, ...) suppressMessages(skewed(tellipsoid(set, "group", ...)))
  expect_fit_of(fit(set, transform = "counts"), edger_log_cpm(counts, group = groups), groups)

  set$samples$norm.factors <- 2^seq(-0.4, 0.4, length.out = 8)
  with_offsets <- edgeR::scaleOffset(set, withr::with_seed(2, matrix(rnorm(24000, sd = 0.2), 3000)))
  for (own in list(set, with_offsets)) {
    logged <- edgeR::cpm(own, log = TRUE)
    expect_fit_of(fit(own, transform = "counts"), logged[edgeR::filterByExpr(own), ], groups)
    plain <- suppressWarnings(fit(own), "tellipsoid_low_counts")
    expect_close(plain$table$AveExpr, rowMeans(logged))
    expect_close(plain$table$logFC, rowMeans(logged[, 5:8] - logged[, 1:4]))
  }
})

# The log-CPM of some genes, with offsets put on the scale of their library sizes.
offset_log_cpm <- function(counts, offsets, rows = TRUE) {
  set <- edgeR::scaleOffset(edgeR::DGEList(counts[rows, ]), offsets[rows, ])
  edgeR::cpm(set, log = TRUE)
}

# A gene's log-CPM shifts with the scale of its offsets, so differences are compared.
expect_log_fold_changes <- function(fit, logged) {
  tested <- fit$table[fit$table$status %in% c("ok", "no variance"), ]
  testthat::expect_identical(tested$gene, rownames(logged))
  expect_close(tested$logFC, rowMeans(logged[, 5:8] - logged[, 1:4]))
}

test_that("a DESeqDataSet takes the path for counts, with its own normalisation", {
  skip_if_not_installed("DESeq2")
  samples <- data.frame(group = factor(groups), row.names = colnames(counts))
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(counts, samples, ~group))
  expect_fit_of(tellipsoid(set), edger_log_cpm(counts, group = groups), groups)

  kept <- edgeR::filterByExpr(counts, group = groups)
  sized <- varied <- set
  DESeq2::sizeFactors(sized) <- 2^seq(-1, 1, length.out = 8)
  factors <- withr::with_seed(2, matrix(exp(rnorm(24000, sd = 0.2)), 3000))
  DESeq2::normalizationFactors(varied) <- factors
  offsets <- list(matrix(log(DESeq2::sizeFactors(sized)), 3000, 8, TRUE), log(factors))
  for (k in 1:2) {
    own <- list(sized, varied)[[k]]
    expect_log_fold_changes(skewed(tellipsoid(own)), offset_log_cpm(counts, offsets[[k]], kept))
    plain <- suppressWarnings(tellipsoid(own, transform = "logcpm"), "tellipsoid_warning")
    expect_log_fold_changes(plain, offset_log_cpm(counts, offsets[[k]]))
  }
  expect_output(print(skewed(tellipsoid(sized))), "normalised by its size factors")
  expect_error(tellipsoid(sized, transform = "log2"), "Leave `transform` out")

  logged <- edgeR::cpm(tmm(edgeR::DGEList(counts)), log = TRUE)
  SummarizedExperiment::assay(sized, "logs") <- logged
  expect_identical(tellipsoid(sized, assay = "logs")$u_star, tellipsoid(logged, groups)$u_star)
})

test_that("size factors remove a composition bias, under plain log-CPM too", {
  skip_if_not_installed("DESeq2")
  X <- case_values("02-composition-counts.csv")[, ]
  samples <- data.frame(group = factor(CASE_GROUPS))
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(X, samples, ~group))
  set <- DESeq2::estimateSizeFactors(set)
  expect_identical(expect_silent(listed_rows_at_5(set, "group", transform = "logcpm")), 1:15)
})

test_that("transcript lengths are honoured, unless the counts are already free of them", {
  lengths <- withr::with_seed(2, matrix(exp(rnorm(24000, 7, 0.2)), 3000))
  txi <- list(
    abundance = counts, counts = counts + 0.25, length = lengths, countsFromAbundance = "no"
  )
  # The steps of tximport's vignette for edgeR, on the filtered genes.
  kept <- edgeR::filterByExpr(txi$counts, group = groups)
  relative <- (lengths / exp(rowMeans(log(lengths))))[kept, ]
  free <- txi$counts[kept, ] / relative
  sizes <- sweep(relative, 2, tmm(free) * colSums(free), "*")
  logged <- edgeR::cpm(txi$counts[kept, ], offset = log(sizes), log = TRUE)
  expect_fit_of(tellipsoid(txi, groups), logged, groups)
  expect_output(print(tellipsoid(txi, groups)), "transcript lengths and TMM")

  skip_if_not_installed("DESeq2")
  txi$counts <- counts
  dimnames(txi$length) <- dimnames(counts)
  sheet <- data.frame(group = factor(groups))
  set <- suppressMessages(DESeq2::DESeqDataSetFromTximport(txi, sheet, ~group))
  expect_identical(tellipsoid(set)$u_star, tellipsoid(txi, groups)$u_star)
  meta <- SummarizedExperiment::SummarizedExperiment(txi[c("counts", "abundance", "length")])
  from_meta <- tellipsoid(meta, groups, assay = "counts", transform = "counts")
  expect_identical(from_meta$u_star, tellipsoid(txi, groups)$u_star)

  txi$countsFromAbundance <- "lengthScaledTPM"
  expect_fit_of(tellipsoid(txi, groups), edger_log_cpm(counts, group = groups), groups)
})

test_that("a weight of zero makes a value missing, and other weights are mentioned", {
  skip_if_not_installed("SummarizedExperiment")
  weights <- replace(matrix(1, 3000, 8), withr::with_seed(1, sample(24000, 400)), 0)
  logged <- edgeR::cpm(tmm(edgeR::DGEList(counts + 1)), log = TRUE)
  expected <- tellipsoid(replace(logged, weights == 0, NA), groups)$u_star
  containers <- list(
    methods::new("EList", list(E = logged, weights = weights)),
    SummarizedExperiment::SummarizedExperiment(list(logs = logged, weights = weights))
  )
  for (X in containers) {
    said <- capture_messages(fit <- tellipsoid(X, groups))
    expect_match(said, "400 values of weight zero", all = FALSE)
    expect_false(any(grepl("not used", said)))
    expect_identical(fit$u_star, expected)
  }
  set <- edgeR::DGEList(counts)
  set$weights <- weights * 1:3000
  said <- capture_messages(fit <- tellipsoid(set, groups, transform = "counts"))
  expect_match(said, "weights are not used", all = FALSE)
  logged <- edger_log_cpm(counts, group = groups)
  is_zero <- weights[match(rownames(logged), rownames(counts)), ] == 0
  expected <- tellipsoid(replace(logged, is_zero, NA), groups)$u_star
  expect_close(fit$u_star[rownames(logged)], expected)
})
