# An expression's values, some genes at a time, so that no step needs a copy of the whole.

# A dense matrix of doubles for some genes and the samples in use, transformed once prepared.
read_rows <- function(expression, rows) {
  lookup <- expression[["lookup"]]
  if (is.null(lookup)) {
    return(read_stored_rows(expression, rows))
  }
  block <- matrix(NA_real_, length(rows), sample_count(expression))
  found <- which(!is.na(lookup[rows]))
  stored <- as_stored(expression)
  if (length(found) > 0) block[found, ] <- read_stored_rows(stored, lookup[rows[found]])
  block
}

# An aligned cohort with its own genes again, so that a message names the right row.
as_stored <- function(cohort) {
  replace(cohort, c("genes", "lookup"), list(cohort$own_genes, NULL))
}

read_stored_rows <- function(expression, rows) {
  values <- expression$values
  block <- if (is.data.frame(values)) {
    cells <- lapply(.subset(values, expression$columns), function(x) as.double(x[rows]))
    matrix(unlist(cells, use.names = FALSE), nrow = length(rows))
  } else {
    as.matrix(values[rows, expression$columns, drop = FALSE])
  }
  if (!is.double(block)) storage.mode(block) <- "double"
  if (!is.null(expression$unusable)) block[expression$unusable[rows, expression$columns]] <- NA
  apply_transform(block, expression, rows)
}

read_named_rows <- function(expression, rows = seq_along(expression$genes)) {
  check_dense_copy(expression, length(rows))
  block <- read_rows(expression, rows)
  dimnames(block) <- list(expression$genes[rows], expression$samples[expression$columns])
  block
}

# Whether the stored object is already what `read_rows()` would give for all genes.
is_ready <- function(expression) {
  is.matrix(expression$values) && is.double(expression$values) && expression$pending == "none" &&
    identical(expression$columns, seq_len(ncol(expression$values))) &&
    is.null(c(expression$unusable[1], expression[["lookup"]][1]))
}

# Calls `visit(rows)` on consecutive slabs of genes.
for_each_slab <- function(expression, visit, most_genes = Inf) {
  genes <- length(expression$genes)
  samples <- length(expression$columns)
  # Small slabs stay in the cache; large ones spare a file or a sparse matrix many searches.
  is_lazy <- isS4(expression$values)
  height <- if (is_lazy) min(2^22 %/% samples, ceiling(genes / 4)) else 2^17 %/% samples
  # The engine's blocks are powers of two, and are read fastest if no slab ends inside one.
  height <- as.integer(2^floor(log2(max(1, min(height, most_genes)))))
  uncollected <- 0
  for (first in seq(1, genes, by = height)) {
    visit(first:min(genes, first + height - 1))
    # Left to itself, R lets spent slabs pile up to a good part of the matrix.
    uncollected <- uncollected + height * samples
    if (uncollected >= 2^21) {
      gc(full = FALSE)
      uncollected <- 0
    }
  }
}

# At most this many elements, from the first to the last.
spread_over <- function(x, most) {
  x[unique(round(seq(1, length(x), length.out = min(most, length(x)))))]
}

# Genes enough to judge by. A matrix on disk is never read whole.
sampled_rows <- function(expression, most, rows = seq_along(expression$genes)) {
  spread_over(rows, if (isS4(expression$values)) min(most, ceiling(length(rows) / 2)) else most)
}

# Those of them in the upper half, where counting noise is small.
well_expressed_rows <- function(expression, rows = seq_along(expression$genes), most = 1000) {
  rows <- sampled_rows(expression, most, rows)
  means <- rowMeans(read_rows(expression, rows), na.rm = TRUE)
  rows[is.finite(means) & means >= stats::median(means[is.finite(means)])]
}
