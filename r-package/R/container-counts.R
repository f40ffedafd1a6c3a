# What a container of counts brings along: the normalisation that normalisation.R describes.

# An edgeR from before `offset.prior` would take it for `offset`, by partial matching.
dge_normalisation <- function(X, name) {
  prior <- if (is.null(X[["offset"]])) X[["offset.prior"]]
  X[["offset.prior"]] <- NULL
  own <- from_edger_samples(X[["samples"]])
  offsets <- edgeR::getOffset(X)
  if (!is.null(X[["offset"]]) || is.matrix(offsets)) {
    offsets <- as.matrix(edgeR::makeCompressedMatrix(offsets, dim(X), byrow = TRUE))
    own <- c(from_offsets(offsets, "offsets", "library_sizes", name), own["filter_sizes"])
  } else if (!is.null(prior)) {
    own$gene_factors <- exp(check_offsets(as.matrix(prior), "prior offsets", name))
    own$source <- c("prior offsets", own$source)
  }
  own
}

from_edger_samples <- function(samples) {
  sizes <- samples[["lib.size"]] * samples[["norm.factors"]]
  is_plain <- isTRUE(all(samples[["norm.factors"]] == 1))
  list(
    source = if (!is_plain) "normalisation factors", library_sizes = sizes, filter_sizes = sizes,
    is_plain = is_plain, fields = c("lib.size", "norm.factors")
  )
}

# Where DESeq2, tximeta, nf-core, scran and edgeR keep theirs in a SummarizedExperiment.
experiment_normalisation <- function(X, assays, samples, name) {
  is_deseq <- inherits(X, "DESeqDataSet")
  factors <- if (is_deseq) DESeq2::normalizationFactors(X) else assays[["normalizationFactors"]]
  if (!is.null(factors)) {
    own <- from_offsets(log(as.matrix(factors)), "normalisation factors", "size_factors", name)
    return(c(own, list(fields = c("normalizationFactors", "avgTxLength", "sizeFactor"))))
  }
  factors <- if (is_deseq) DESeq2::sizeFactors(X) else samples[["sizeFactor"]]
  # Summed cells keep the cells' size factors where they all agree, and have NA elsewhere.
  is_stale <- "ncells" %in% names(samples) && !isTRUE(any(factors != factors[1]) & !anyNA(factors))
  is_known <- function(column) is.numeric(samples[[column]]) && !anyNA(samples[[column]])
  own <- if (is.numeric(factors) && !is_stale) {
    list(source = "size factors", size_factors = factors)
  } else if (all(vapply(c("lib.size", "norm.factors"), is_known, logical(1)))) {
    from_edger_samples(samples)
  }
  # DESeq2 uses the lengths only where it is left to estimate the size factors.
  field <- Find(function(x) x %in% names(assays), c("avgTxLength", "length", "lengths"))
  if (is_deseq && is.numeric(factors)) field <- NULL
  lengths <- if (!is.null(field)) from_lengths(assays[[field]], X@metadata[["countsFromAbundance"]])
  lengths$source <- c(own$source, lengths$source)
  lengths$fields <- c(own$fields, field, "sizeFactor")
  replace(as.list(own), names(lengths), lengths)
}

# EDASeq's offsets have the other sign than edgeR's. RUVSeq's corrected counts are for plots.
edaseq_normalisation <- function(assays, name) {
  offsets <- assays[["offset"]]
  own <- if (any(offsets != 0)) from_offsets(-offsets, "offsets", "size_factors", name)
  if (is.null(own) && !all(is.na(assays[["normalizedCounts"]]))) own$unused <- "normalizedCounts"
  own
}

unused_factors <- function(assays, samples, own) {
  factors <- "(size|norm[a-z]*)[._ ]?(factors?|matrix)$"
  found <- c(
    grep(paste0("(length|offset)s?$|", factors), assays, ignore.case = TRUE, value = TRUE),
    grep(factors, names(samples), ignore.case = TRUE, value = TRUE)
  )
  setdiff(found, own$fields)
}

check_offsets <- function(offsets, source, name) {
  if (!all(is.finite(offsets))) {
    refuse_input("The ", source, " of `", name, "` are not all finite. Remove those genes.")
  }
  offsets
}

# Size factors have no scale of their own, for a sample or for a gene.
from_offsets <- function(offsets, source, kind, name) {
  check_offsets(offsets, source, name)
  own <- list(source = source, is_centred = kind == "size_factors")
  if (own$is_centred) offsets <- offsets - rowMeans(offsets)
  own[[kind]] <- unname(exp(colMeans(offsets)))
  c(own, list(gene_factors = exp(sweep(offsets, 2, colMeans(offsets)))))
}

# Counts that were made from abundances are already free of length.
from_lengths <- function(lengths, counts_from_abundance) {
  if (identical(counts_from_abundance %||% "no", "no")) {
    lengths <- as.matrix(lengths)
    # RSEM gives an unexpressed gene the length zero, which says nothing.
    logs <- log(replace(lengths, !is.finite(lengths) | lengths <= 0, NA))
    factors <- exp(replace(logs - rowMeans(logs, na.rm = TRUE), is.na(logs), 0))
    list(source = "transcript lengths", gene_factors = factors, is_centred = TRUE)
  }
}

# recount sums the coverage of each base, which comes near the sample's area under the curve.
is_base_coverage <- function(X, parts, assay) {
  samples <- parts$sample_data
  area <- samples[["recount_qc.bc_auc.all_reads_all_bases"]] %||% samples[["auc"]]
  is_named <- assay == "raw_counts" && !is.null(X@metadata[["recount3_version"]])
  is_named || is.numeric(area) && isTRUE(area[1] > 1e6 && sum(parts$values[, 1]) > 0.3 * area[1])
}
