# transform = "counts": edgeR's filter, normalisation and log-CPM, on the samples in use.

MIN_EXPRESSED_GENES <- 20

prepare_counts <- function(expression, study) {
  raw <- untransformed(expression)
  check_dense_copy(raw)
  counts <- read_counts(raw)
  own <- select_normalisation(raw$normalisation, TRUE, raw$columns)
  own <- with_judged_sizes(own, colSums(counts))
  status <- filter_counts(counts, raw, study, own$filter_sizes)
  rows <- which(is.na(status))
  counts <- counts[rows, , drop = FALSE]
  own <- select_normalisation(own, rows, TRUE)
  normalised <- normalise_counts(counts, own, raw)

  sizes <- normalised$library_sizes
  values <- if (is.null(own$gene_factors)) {
    edgeR::cpm(counts, lib.size = sizes, log = TRUE)
  } else {
    edgeR::cpm(counts, offset = log(sweep(own$gene_factors, 2, sizes, "*")), log = TRUE)
  }
  if (!is.null(expression$unusable)) values[expression$unusable[rows, raw$columns]] <- NA

  prepared <- with_values(expression, values)
  prepared$genes <- raw$genes[rows]
  prepared$input <- list(genes = raw$genes, status = status)
  prepared$counts <- raw
  prepared$applied <- own[names(own) != "gene_factors"]
  prepared$transform <- c(list(name = "counts", normalised = TRUE), normalised)
  prepared
}

read_counts <- function(raw) {
  rows <- seq_along(raw$genes)
  is_whole_matrix <- is.matrix(raw$values) && identical(raw$columns, seq_len(ncol(raw$values)))
  counts <- if (is_whole_matrix) raw$values else read_rows(raw, rows)
  # edgeR would carry the gene names through every step.
  attributes(counts) <- list(dim = dim(counts))
  check_counts(counts, raw, rows)
}

# The reason for which each gene is left out, or NA.
filter_counts <- function(counts, raw, study, sizes = NULL) {
  is_tally <- is_tally_row(raw$genes)
  if (any(is_tally)) counts <- counts[!is_tally, , drop = FALSE]
  totals <- check_library_sizes(colSums(counts), raw)
  warn_if_per_million(totals, raw)
  sizes <- check_library_sizes(sizes %||% totals, raw)
  by <- filter_design(study, length(sizes))
  is_expressed <- edgeR::filterByExpr(counts, by$design, by$group, lib.size = sizes)
  if (sum(is_expressed) < MIN_EXPRESSED_GENES) abort_too_shallow(is_expressed, totals, raw)
  status <- rep("tally row", length(is_tally))
  status[!is_tally] <- c("low counts", NA)[1 + is_expressed]
  status
}
