# Our log values equal the container's own, or a message says what was not used.

skip_if_not_installed("SummarizedExperiment")
groups <- rep(1:2, each = 4)
counts <- rna_counts(rep(1, 8))
counts <- counts[rowSums(counts < 30) == 0, ]
# The first 100 genes are twice as long in the second group, and not otherwise changed.
lengths <- replace(counts^0 * 1000, row(counts) <= 100 & col(counts) > 4, 2000)
stretched <- counts * lengths / 1000
prior <- log(lengths) - rowMeans(log(lengths))

log_values <- function(X, ...) {
  read_named_rows(prepare_expression(suppressMessages(as_expression(X, ...))))
}
experiment <- function(..., samples = NULL, metadata = list()) {
  samples <- data.frame(c(list(group = groups), samples), row.names = colnames(counts))
  SummarizedExperiment::SummarizedExperiment(list(...), colData = samples, metadata = metadata)
}
as_counts <- function(X, ...) tellipsoid(X, groups, transform = "counts", method = "adaptive", ...)

test_that("a DGEList's prior offsets are added to its library sizes, with TMM if it has none", {
  plain <- edgeR::DGEList(stretched)
  for (set in list(plain, tmm(plain))) {
    own <- function(set) {
      edgeR::cpm(stretched, offset = sweep(prior, 2, edgeR::getOffset(set), "+"), log = TRUE)
    }
    with_prior <- set
    with_prior$offset.prior <- prior
    expect_close(log_values(with_prior), own(set))
    expect_close(log_values(with_prior, transform = "counts"), own(tmm(plain)))
    fit <- expect_silent(as_counts(with_prior, fdr = 0.05))
    expect_identical(nrow(fit$top), 0L)
    expect_output(print(fit), "prior offsets and (TMM|normalisation factors)")
  }
  expect_gt(nrow(as_counts(plain, fdr = 0.05)$top), 50)
})

test_that("the DGEList that edgeR makes of tximport's list has edgeR's own log values", {
  skip_if_not("DGEListFromTximport" %in% getNamespaceExports("edgeR"), "This edgeR makes none")
  txi <- list(counts = stretched, length = lengths, countsFromAbundance = "no")
  set <- getExportedValue("edgeR", "DGEListFromTximport")(txi)
  expect_close(log_values(set), edgeR::cpm(set, log = TRUE))
  for (X in list(set, tmm(set))) {
    expect_close(log_values(X, transform = "counts"), edgeR::cpm(tmm(set), log = TRUE))
  }
})

test_that("library sizes from spike-ins are used, or else a message says how to keep them", {
  sizes <- colSums(counts) / groups
  set <- edgeR::DGEList(counts, lib.size = sizes)
  expect_close(log_values(set, transform = "counts"), edgeR::cpm(set, log = TRUE))
  expect_warning(fit <- as_counts(set), "may be intended", class = "tellipsoid_composition")
  expect_close(median(fit$table$logFC), 1, 0.05)

  set$samples$lib.size <- 2.2 * sizes
  expect_message(fit <- as_counts(set), "`lib.size` of `X` is not used.*y\\$offset <- log")
  expect_close(median(fit$table$logFC), 0, 0.05)
  expected <- edgeR::cpm(set, log = TRUE)
  set$offset <- log(set$samples$lib.size)
  expect_close(skewed(as_counts(set))$table$AveExpr, rowMeans(expected))
})

test_that("a DGEList that was merely filtered gets TMM", {
  all <- rna_counts(groups)
  kept <- edgeR::filterByExpr(all, group = groups)
  fit <- expect_silent(as_counts(edgeR::DGEList(all)[kept, ]))
  expect_close(fit$u_star, as_counts(all[kept, ])$u_star)
})

test_that("nf-core's lengths are used for its raw counts, and not for those that it has scaled", {
  set <- experiment(counts = stretched, counts_length_scaled = counts, lengths = lengths)
  txi <- list(counts = stretched, length = lengths)
  expect_identical(expect_silent(as_counts(set, assay = "counts"))$u_star, as_counts(txi)$u_star)
  scaled <- expect_silent(as_counts(set, assay = "counts_length_scaled"))
  expect_identical(scaled$u_star, as_counts(counts)$u_star)
})

test_that("what looks like a normalisation and is not used is named", {
  set <- experiment(counts = counts, offset = prior, samples = list(size_factor = 1:8))
  expect_message(as_counts(set, assay = 1), "does not use its \"offset\", \"size_factor\"")
  set <- experiment(raw = counts, lengths = lengths, samples = list(sizeFactor = 1:8))
  expect_message(as_counts(set, assay = 1), "does not use its \"lengths\", \"sizeFactor\"")
})

test_that("size factors that were set for DESeq2 replace the lengths, and stale ones are noticed", {
  skip_if_not_installed("DESeq2")
  txi <- list(counts = counts, length = lengths, countsFromAbundance = "no")
  set <- suppressMessages(DESeq2::DESeqDataSetFromTximport(txi, data.frame(groups), ~1))
  DESeq2::sizeFactors(set) <- colSums(counts)
  expect_message(fit <- as_counts(set), "does not use its \"avgTxLength\"")
  expect_close(fit$table$AveExpr, rowMeans(edgeR::cpm(counts, log = TRUE)))
  DESeq2::sizeFactors(set) <- colSums(counts) / groups
  expect_warning(suppressMessages(as_counts(set)), "own normalisation, and may be intended")
})

test_that("a SeqExpressionSet gives its counts, with EDASeq's offsets", {
  skip_if_not_installed("EDASeq")
  set <- EDASeq::newSeqExpressionSet(counts)
  expect_identical(log_values(set), log_values(counts, transform = "counts"))
  expect_message(as_counts(EDASeq::betweenLaneNormalization(set)), "not use its \"normalizedCounts")
  set <- EDASeq::betweenLaneNormalization(set, "upper", offset = TRUE)
  own <- edgeR::cpm(edgeR::scaleOffset(edgeR::DGEList(counts), -EDASeq::offst(set)), log = TRUE)
  expect_close(log_values(set) - rowMeans(log_values(set)), own - rowMeans(own))
})

test_that("recount's base coverage is noticed, and the reads made of it pass", {
  area <- list(auc = colSums(counts) * 120)
  third <- experiment(raw_counts = counts * 100, metadata = list(recount3_version = "1.8.0"))
  for (set in list(third, experiment(counts = counts * 100, samples = area))) {
    expect_warning(as_counts(set), "compute_read_counts", class = "tellipsoid_coverage")
  }
  expect_silent(as_counts(experiment(counts = counts, samples = area)))
  SummarizedExperiment::assay(third, "counts") <- counts
  expect_silent(as_counts(third, assay = "counts"))
})
