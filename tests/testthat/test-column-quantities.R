# Each layout is tried as a file, as a data frame, and as read.delim() renames it.
counts <- withr::with_seed(1, {
  matrix(stats::rnbinom(2400, mu = exp(stats::rnorm(400, 5, 2)), size = 20), 400)
})
samples <- c("ctl1", "ctl2", "ctl3", "trt1", "trt2", "trt3")
cpm <- round(t(t(counts) / colSums(counts)) * 1e6, 2)
gene_lengths <- 500 + 7 * 400:1
chances <- matrix(withr::with_seed(2, round(stats::runif(2400), 4)), 400)
scores <- withr::with_seed(3, round(stats::rnorm(400), 4))

named <- function(values, pattern = "%s") `colnames<-`(values, sprintf(pattern, samples))
interleaved <- function(...) cbind(...)[, order(rep(1:6, ...length()))]

as_inputs <- function(..., env = parent.frame()) {
  frame <- data.frame(gene = paste0("g", 1:400), ..., check.names = FALSE)
  path <- withr::local_tempfile(.local_envir = env)
  utils::write.table(frame, path, sep = "\t", quote = FALSE, row.names = FALSE)
  list(path, frame, utils::read.delim(path))
}

expect_samples <- function(inputs, expected) {
  for (input in inputs) {
    testthat::expect_warning(X <- read_quietly(input), NA)
    testthat::expect_equal(unname(X[, ]), unname(expected))
  }
  unpacked <- suppressMessages(unpack_data_frame(inputs[[3]]))
  testthat::expect_equal(unname(as.matrix(unpacked$values)), unname(as.matrix(expected)))
}

# Runs each `samples = ` that the error offers.
expect_choices <- function(inputs, ...) {
  for (input in inputs) {
    said <- conditionMessage(expect_refusal(read_quietly(input), "`samples = "))
    offers <- regmatches(said, gregexpr("(?<=`samples = )[^`]+", said, perl = TRUE))[[1]]
    read <- function(offer) unname(read_quietly(input, samples = eval(str2lang(offer)))[, ])
    testthat::expect_equal(lapply(offers, read), lapply(list(...), unname))
  }
}

test_that("a peer's results beside the values are annotation", {
  p <- chances[, 1]
  deseq2 <- cbind(
    baseMean = rowMeans(counts), log2FoldChange = scores, lfcSE = p, stat = scores, pvalue = p,
    padj = p
  )
  edger <- cbind(logFC = scores, logCPM = p, `F` = scores^2, PValue = p, FDR = p)
  limma <- cbind(logFC = scores, AveExpr = p, t = scores, P.Value = p, adj.P.Val = p, B = -4.5)
  prefixed <- function(x) `colnames<-`(x, paste0("trt_vs_ctl_", colnames(x)))
  for (results in list(deseq2, edger, limma, prefixed(deseq2), prefixed(edger))) {
    expect_samples(as_inputs(results, named(counts)), counts)
    expect_samples(as_inputs(named(log2(cpm + 1)), results), log2(cpm + 1))
  }
  expect_samples(as_inputs(`colnames<-`(counts, LETTERS[1:6]), edger[, -3]), counts)
})

test_that("raw counts are taken from beside what was made of them", {
  for (other in c("%s_cpm", "TPM.%s", "%s (FPKM)", "%s_normalized_counts", "%s.norm.count")) {
    expect_samples(as_inputs(named(cpm, other), named(counts, "%s_count")), counts)
  }
  rsem <- interleaved(
    named(matrix(gene_lengths + 0.5, 400, 6), "%s.effective_length"),
    named(counts + 0.25, "%s.expected_count"), named(cpm, "%s.TPM"), named(cpm / 2, "%s.FPKM")
  )
  expect_samples(as_inputs(rsem), counts + 0.25)
  salmon <- cbind(Length = 9, EffectiveLength = 9.5, TPM = cpm[, 1], NumReads = counts[, 1])
  expect_samples(as_inputs(salmon), counts[, 1])
})

test_that("other measures of the same samples need the user's choice", {
  expect_choices(as_inputs(named(cpm, "FPKM.%s"), named(cpm * 2, "TPM.%s")), cpm, cpm * 2)
  expect_choices(as_inputs(interleaved(named(counts), named(cpm, "%s_cpm"))), counts, cpm)
  both <- interleaved(named(cpm * 2, "cov.%s"), named(cpm, "FPKM.%s"))
  expect_choices(as_inputs(both), both, cpm)
})

test_that("Illumina's detection p-values and bead counts are annotation", {
  detection <- named(chances, "%s.Detection Pval")
  expect_samples(as_inputs(interleaved(named(cpm), detection)), cpm)
  expect_samples(as_inputs(interleaved(
    named(cpm, "%s.AVG_Signal"), detection, named(chances, "%s.BEAD_STDERR"),
    named(counts %% 30, "%s.Avg_NBEADS")
  )), cpm)
})

test_that("MaxQuant gives its LFQ intensities", {
  expect_samples(as_inputs(
    `Peptide counts (all)` = c("4;3", "2"), Peptides = 1:4, named(counts %% 5, "Peptides %s"),
    `Mol. weight [kDa]` = gene_lengths / 9, Score = scores^2, Intensity = rowSums(counts) * 1e4,
    named(counts * 2e4, "Intensity %s"), named(counts * 1e4, "LFQ intensity %s"),
    named(counts %% 9, "MS/MS count %s"), Reverse = "", id = 0:399
  ), counts * 1e4)
})

test_that("a word in a sample's name does not make it annotation", {
  for (word in c("FullLength", "full_length", "Chromosome_loss", "Signal", "mean", "CPM", "FDR")) {
    headings <- paste0(rep(c("Vector", word), each = 3), "_", 1:3)
    expect_samples(as_inputs(`colnames<-`(counts, headings)), counts)
  }
  expect_samples(as_inputs(length_hg38 = gene_lengths, named(log2(cpm + 1))), log2(cpm + 1))
  lone <- `colnames<-`(counts, c(samples[-6], "FullLength"))
  expect_choices(as_inputs(lone), counts, counts[, -6])
  expect_choices(as_inputs(named(cpm), mean_ctl = cpm[, 1] + 1), cbind(cpm, cpm[, 1] + 1), cpm)
})

test_that("a sample on another scale shows by its order of the genes", {
  path <- as_inputs(named(counts, "%s_a"), named(cpm, "%s_b"))[[1]]
  said <- conditionMessage(expect_warning(read_quietly(path), "\"ctl1_b\" .* as \"ctl1_a\""))
  offer <- eval(str2lang(sub(".*`annotation = (.*)`.*", "\\1", said)))
  expect_equal(unname(read_quietly(path, annotation = offer)[, ]), counts)
})

test_that("fractions among counts get a warning", {
  path <- as_inputs(named(counts), weight = scores)[[1]]
  expect_warning(read_quietly(path), "\"weight\" holds fractions")
  expect_equal(unname(read_quietly(path, annotation = "weight")[, ]), counts)
})

test_that("FragPipe gives its MaxLFQ intensities, or offers each measure apart", {
  spectra <- cbind(
    `Combined Spectral Count` = rowSums(counts %% 9), named(counts %% 9, "%s Spectral Count"),
    named(counts %% 5, "%s Unique Spectral Count"), named(counts %% 11, "%s Total Spectral Count")
  )
  intensities <- named(cpm * 3e4, "%s Intensity")
  expect_samples(as_inputs(
    spectra, intensities, named(cpm * 1e4, "%s MaxLFQ Intensity"),
    named(cpm * 2e4, "%s MaxLFQ Total Intensity")
  ), cpm * 1e4)
  expect_choices(as_inputs(spectra, intensities), cpm * 3e4, counts %% 9, counts %% 11, counts %% 5)
})

test_that("a measure with an unknown qualifier is offered by itself", {
  X <- as_inputs(named(cpm, "%s TPM"), named(cpm * 2, "%s FPKM"), named(cpm * 3, "%s UQ FPKM"))
  expect_choices(X, cpm * 2, cpm, cpm * 3)
})
