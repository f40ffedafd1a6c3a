# A transform is a list with a name and, for log-CPM, each column's library size. It is applied to
# each slab as it is read.

as_transform <- function(expression, name, library_sizes) {
  if (!is.null(library_sizes)) {
    if (name == "log2") {
      abort("A DGEList is always converted to log-CPM. Leave `transform` out.")
    }
    inform("Converting the DGEList's counts to log2 CPM, with its normalisation factors.")
    return(log_cpm_transform(expression, library_sizes, normalised = TRUE))
  }
  if (name == "logcpm") {
    return(log_cpm_transform(expression, column_totals(expression), normalised = FALSE))
  }
  list(name = name)
}

column_totals <- function(expression) {
  totals <- 0
  for_each_slab(expression, function(rows) {
    totals <<- totals + colSums(check_counts(read_rows(expression, rows), expression, rows))
  })
  unname(totals)
}

log_cpm_transform <- function(expression, library_sizes, normalised) {
  empty <- which(!is.finite(library_sizes) | library_sizes <= 0)
  if (length(empty) > 0) {
    abort(
      "Log-CPM needs a positive library size, but there is none for ",
      enumerate(describe_samples(expression, empty)), ". Remove the empty samples."
    )
  }
  list(name = "logcpm", library_sizes = library_sizes, normalised = normalised)
}

apply_transform <- function(block, expression, rows) {
  switch(expression$transform$name,
    none = block,
    log2 = log2(check_intensities(block, expression, rows)),
    logcpm = log_cpm(check_counts(block, expression, rows), expression)
  )
}

# edgeR's definition: a prior count of 2, in proportion to each library's size.
log_cpm <- function(counts, expression) {
  all_sizes <- expression$transform$library_sizes
  sizes <- all_sizes[expression$columns]
  prior <- 2 * sizes / mean(all_sizes)
  by_column <- function(x) rep(x, each = nrow(counts))
  log2((counts + by_column(prior)) * by_column(1e6 / (sizes + 2 * prior)))
}

check_counts <- function(block, expression, rows) {
  refuse_cells(
    block, !is.finite(block) | block < 0, expression, rows,
    "Log-CPM needs counts, which are never negative or missing. Is `X` already on a log scale?"
  )
}

check_intensities <- function(block, expression, rows) {
  refuse_cells(
    block, block <= 0, expression, rows,
    paste(
      "transform = \"log2\" needs positive values. Pass log2(pmax(X, 1)) or asinh(X) instead,",
      "or use \"logcpm\" for counts."
    )
  )
}

refuse_cells <- function(block, is_bad, expression, rows, remedy) {
  if (any(is_bad, na.rm = TRUE)) {
    at <- which(is_bad, arr.ind = TRUE)[1, ]
    cell <- describe_cell(expression, rows[at[1]], at[2])
    abort("`X` has the value ", block[at[1], at[2]], " for ", cell, ". ", remedy)
  }
  block
}

describe_transform <- function(transform) {
  switch(transform$name,
    none = "none",
    log2 = "log2",
    logcpm = paste0("log2 CPM", if (transform$normalised) ", with normalisation factors")
  )
}
