skip_if_not_installed("DESeq2")
groups <- rep(1:2, each = 4)
counts <- rna_counts(groups, genes = 800)
design <- cbind(1, groups - 1)

test_that("each method for counts is its package's own, on the same filtered genes", {
  methods <- c("adaptive", "limma", "voom", "edger", "deseq2")
  cmp <- expect_silent(compare_methods(counts, groups, 50, methods, 1:60, transform = "counts"))
  kept <- edgeR::filterByExpr(counts, group = groups)
  set <- tmm(edgeR::DGEList(counts[kept, ]))
  ours <- cmp$statistics[kept, ]
  expect_true(all(is.na(cmp$ranks[!kept, methods])))

  adaptive <- tellipsoid(counts, groups, 50, method = "adaptive", transform = "counts")
  expect_identical(cmp$statistics$adaptive, unname(adaptive$u_star))
  expect_identical(cmp$top$adaptive, adaptive$top$gene)
  trended <- limma::eBayes(limma::lmFit(edgeR::cpm(set, log = TRUE), design), trend = TRUE)
  expect_close(ours$limma, trended$t[, 2])
  expect_close(ours$voom, limma::eBayes(limma::lmFit(limma::voom(set, design), design))$t[, 2])
  quasi <- edgeR::glmQLFTest(edgeR::glmQLFit(edgeR::estimateDisp(set, design), design))$table
  expect_close(ours$edger^2, quasi$F, 1e-6)
  wald <- suppressMessages(DESeq2::results(DESeq2::DESeq(
    DESeq2::DESeqDataSetFromMatrix(counts[kept, ], data.frame(group = factor(groups)), ~group)
  )))
  expect_close(ours$deseq2, replace(wald$stat, is.na(wald$pvalue), NA))
  expect_true(all(cmp$summary$fdr < 0.1))
})

test_that("a container's size factors reach every method", {
  samples <- data.frame(group = factor(groups))
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(counts, samples, ~group))
  DESeq2::sizeFactors(set) <- colSums(counts[-(1:60), ]) * rep(c(1, 1 / 16), each = 4)
  cmp <- skewed(compare_methods(set, "group", methods = c("t", "voom", "edger", "deseq2")))
  for (statistic in cmp$statistics[-1]) expect_gt(mean(statistic > 0, na.rm = TRUE), 0.99)
})

test_that("on logs they say what they need", {
  study <- small_study()
  expect_warning(compare_methods(study$X, study$labels, methods = "voom"), "needs raw counts")
})

test_that("thinning halves the planted genes in one group, and touches nothing else", {
  real <- rna_counts(rep(1, 12))
  study <- spike_in(real, n = 8, transform = "counts", seed = 1)
  original <- real[, colnames(study$X)]
  expressed <- edgeR::filterByExpr(original, group = study$labels)
  expect_true(all(expressed[study$truth]) && all((study$X == original)[!study$truth, ]))
  expect_identical(sum(study$truth), 2L * as.integer(round(0.025 * sum(expressed))))
  left <- t(rowsum(t(study$X), study$labels) / rowsum(t(original), study$labels))[study$truth, ]
  expect_identical(unname(colSums(left == 1)), rep(sum(study$truth) / 2, 2))
  expect_close(mean(left[left < 1]), 0.5, 0.02)
})

test_that("a benchmark on counts plants by thinning, and any method can take part", {
  real <- rna_counts(rep(1, 12), genes = 800)
  result <- benchmark_methods(real,
    n = 8, methods = c("adaptive", "voom", "edger", "deseq2"), replicates = 2, transform = "counts",
    effect = 3
  )
  expect_identical(result$error, rep(NA_character_, 8))
  # A list at random would be 95% false.
  expect_true(all(result$fdr < 0.5))
})

test_that("for tximport's input, DESeq2 and voom take the lengths in their own ways", {
  kept <- counts[edgeR::filterByExpr(counts, group = groups), ]
  lengths <- withr::with_seed(2, array(exp(rnorm(length(kept), 7, 0.2)), dim(kept), dimnames(kept)))
  txi <- list(abundance = kept, counts = kept, length = lengths, countsFromAbundance = "no")
  cmp <- compare_methods(txi, groups, methods = c("voom", "deseq2"))
  sheet <- data.frame(group = factor(groups))
  set <- suppressMessages(DESeq2::DESeqDataSetFromTximport(txi, sheet, ~group))
  wald <- DESeq2::results(suppressMessages(DESeq2::DESeq(set)))
  expect_close(cmp$statistics$deseq2, replace(wald$stat, is.na(wald$pvalue), NA), 1e-5)

  skip_if_not("offset.prior" %in% names(formals(limma::voom)), "This voom takes no offsets")
  prior <- log(lengths) - rowMeans(log(lengths))
  sizes <- colSums(kept / exp(prior)) * tmm(kept / exp(prior))
  weighted <- limma::voom(kept, design, lib.size = sizes, offset.prior = prior)
  expect_close(cmp$statistics$voom, limma::eBayes(limma::lmFit(weighted, design))$t[, 2])
})

test_that("DESeq2 lists no gene that it holds to be an outlier", {
  spiked <- counts
  spiked[61:70, ] <- 200 + 1:80 %% 7
  spiked[61:70, 8] <- 2e4
  cmp <- expect_silent(compare_methods(spiked, groups, methods = "deseq2", transform = "counts"))
  expect_true(all(is.na(cmp$ranks$deseq2[61:70])))
  expect_match(cmp$summary$ran, "less 1[0-9] outliers")
})

test_that("a DESeqDataSet's design gives the labels, if it has one variable", {
  samples <- data.frame(group = factor(groups), day = factor(1:2))
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(counts, samples, ~group))
  compared <- function(...) compare_methods(..., methods = "limma")$statistics
  expect_identical(compared(set), compared(set, "group"))
  DESeq2::design(set) <- ~ day + group
  expect_error(compared(set), "`labels` is missing.*\"day\", \"group\"", class = "tellipsoid_error")
  expect_error(compared(counts), "`labels` is missing", class = "tellipsoid_error")
})
