# The normalisation that a container of counts brings along, as a list of:
#
#   source         what it is, in words; NULL if the container has plain totals only
#   library_sizes  each sample's effective total, or
#   size_factors   the same on an arbitrary scale, or neither
#   gene_factors   a matrix that multiplies the library size for each value, or NULL
#   filter_sizes   the library sizes by which edgeR would filter, or NULL

unpack_dge_list <- function(X) {
  samples <- X[["samples"]]
  parts <- unpack_matrix(X[["counts"]], X[["genes"]], samples)
  sizes <- samples[["lib.size"]] * samples[["norm.factors"]]
  own <- if (is.null(X[["offset"]])) {
    is_normalised <- !isTRUE(all(samples[["norm.factors"]] == 1))
    list(source = if (is_normalised) "normalisation factors", library_sizes = sizes)
  } else {
    offsets <- edgeR::makeCompressedMatrix(X[["offset"]], dim(parts$values), byrow = TRUE)
    from_offsets(as.matrix(offsets), "offsets", "library_sizes")
  }
  own$filter_sizes <- if (!is.null(own$source)) sizes
  c(parts, list(weights = X[["weights"]], normalisation = own, default_scale = "logcpm"))
}

is_tximport <- function(X) {
  is.list(X) && all(c("counts", "length") %in% names(X))
}

unpack_tximport <- function(X) {
  own <- from_lengths(X[["length"]], X[["countsFromAbundance"]])
  c(unpack_matrix(X[["counts"]]), list(normalisation = own, default_scale = "counts"))
}

# Where DESeq2, tximeta, scran and edgeR keep theirs in a SummarizedExperiment.
assay_normalisation <- function(assays, samples, metadata) {
  if (!is.null(assays[["normalizationFactors"]])) {
    offsets <- log(as.matrix(assays[["normalizationFactors"]]))
    own <- from_offsets(offsets - rowMeans(offsets), "normalisation factors", "size_factors")
    return(c(own, is_centred = TRUE))
  }
  lengths <- assays[["avgTxLength"]] %||% if (!is.null(assays[["abundance"]])) assays[["length"]]
  own <- unless_null(lengths, from_lengths, metadata[["countsFromAbundance"]])
  if (is.numeric(samples[["sizeFactor"]])) {
    own$source <- paste(c("size factors", own$source), collapse = " and ")
    own$size_factors <- samples[["sizeFactor"]]
  } else if (is.numeric(samples[["lib.size"]]) && isTRUE(any(samples[["norm.factors"]] != 1))) {
    own$source <- paste(c("normalisation factors", own$source), collapse = " and ")
    own$library_sizes <- samples[["lib.size"]] * samples[["norm.factors"]]
  }
  own
}

from_offsets <- function(offsets, source, kind) {
  if (!all(is.finite(offsets))) {
    abort("The ", source, " of `X` have missing or infinite values. Remove those genes.")
  }
  by_sample <- colMeans(offsets)
  own <- list(source = source, gene_factors = exp(sweep(offsets, 2, by_sample)))
  own[[kind]] <- unname(exp(by_sample))
  own
}

# Counts that were made from abundances are already free of length.
from_lengths <- function(lengths, counts_from_abundance) {
  if (!identical(counts_from_abundance %||% "no", "no")) {
    return(NULL)
  }
  lengths <- as.matrix(lengths)
  # RSEM gives an unexpressed gene the length zero, which says nothing.
  logs <- log(replace(lengths, !is.finite(lengths) | lengths <= 0, NA))
  relative <- logs - rowMeans(logs, na.rm = TRUE)
  factors <- exp(replace(relative, is.na(relative), 0))
  list(source = "transcript lengths", gene_factors = factors, is_centred = TRUE)
}

select_normalisation <- function(own, rows, columns) {
  for (name in c("library_sizes", "size_factors", "filter_sizes")) {
    own[[name]] <- own[[name]][columns]
  }
  own$gene_factors <- own$gene_factors[rows, columns, drop = FALSE]
  own
}

subset_normalisation <- function(own, columns) {
  own <- select_normalisation(own, TRUE, columns)
  factors <- own$gene_factors
  if (isTRUE(own$is_centred)) own$gene_factors <- factors / exp(rowMeans(log(factors)))
  own
}
