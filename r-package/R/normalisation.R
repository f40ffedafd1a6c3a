# The library sizes of counts. A container's own normalisation is a list of any of these:
#
#   source         what it is made of, in words; NULL if the container has plain totals only
#   library_sizes  each sample's effective total, or
#   size_factors   the same on an arbitrary scale, or neither
#   is_plain       whether `library_sizes` are edgeR's `lib.size`, with no factors yet
#   gene_factors   a matrix that multiplies the library size for each value
#   is_centred     whether each row of that is relative to the samples at hand
#   filter_sizes   the library sizes by which edgeR would filter
#   fields         the names of the assays and columns that it was taken from
#   unused         the names of those that look like a normalisation, and were not taken

# Filtering leaves each `lib.size` a little above the total, and by much the same share.
MAX_FILTERED_SPREAD <- 1.02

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

# A `lib.size` below the total is no trace of filtering, so it was set, as from spike-ins. One above
# may be either: `is_doubtful` then says that it would make a difference.
with_judged_sizes <- function(own, totals) {
  if (!isTRUE(own$is_plain)) {
    return(own)
  }
  excess <- own$library_sizes / totals
  if (isTRUE(min(excess) < 1 / MAX_FILTERED_SPREAD)) {
    own$source <- c(own$source, "library sizes")
    own$is_plain <- FALSE
  } else {
    own$is_doubtful <- isTRUE(max(excess) > MAX_FILTERED_SPREAD * min(excess))
    own$filter_sizes <- NULL
  }
  own
}

has_own_sizes <- function(own) {
  !is.null(own$size_factors) || !is.null(own$library_sizes) && !isTRUE(own$is_plain)
}

# The `library_sizes` of the filtered counts, and what they were normalised `by`.
normalise_counts <- function(counts, own, raw) {
  # tximport's steps take TMM of the counts free of length, and edgeR's of the counts as they are.
  is_divided <- isTRUE(own$is_centred)
  if (is_divided) counts <- counts / own$gene_factors
  totals <- check_library_sizes(colSums(counts), raw)
  if (has_own_sizes(own)) {
    sizes <- check_library_sizes(own_library_sizes(own, totals), raw)
    return(list(library_sizes = sizes, by = paste("its", describe_sources(own$source))))
  }
  # Most of TMM's time goes into rank(), which is quicker on genes that are nearly in order.
  factors <- tmm(counts[order(rowSums(counts)), , drop = FALSE])
  list(library_sizes = totals * factors, by = describe_sources(c(own$source, "TMM")))
}

describe_sources <- function(sources) {
  unless_null(sources, paste, collapse = " and ")
}

# edgeR has renamed this function, and the old name now prints a message.
tmm <- function(counts) {
  name <- intersect(c("normLibSizes", "calcNormFactors"), getNamespaceExports("edgeR"))[1]
  getExportedValue("edgeR", name)(counts)
}

# Size factors go on the scale of the totals, as edgeR::scaleOffset() would put them.
own_library_sizes <- function(own, totals) {
  factors <- unname(own$size_factors)
  if (is.null(factors)) {
    return(own$library_sizes)
  }
  is_usable <- is.finite(factors) & factors > 0 & totals > 0
  factors * exp(mean(log(totals[is_usable] / factors[is_usable])))
}

check_library_sizes <- function(sizes, expression) {
  empty <- expression$columns[!is.finite(sizes) | sizes <= 0]
  if (length(empty) > 0) {
    refuse_values(
      "Log-CPM needs a positive library size, but ", argument_of(expression), " has none for ",
      enumerate(describe_samples(expression, empty)), ". Remove the empty samples."
    )
  }
  sizes
}
