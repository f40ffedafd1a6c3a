# Samples as classes.

# A factor keeps its level order. Text is sorted by its bytes, which no locale changes.
as_categories <- function(x) {
  if (is.character(x)) x <- enc2utf8(x)
  levels <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(x), method = "radix")
  factor(as.character(x), levels = unique(as.character(levels)))
}

is_absent <- function(x) {
  if (is.factor(x)) is.na(as.character(x)) else is.na(x)
}

# The mean of the rows of each group.
group_means <- function(rows, groups) {
  rowsum(rows, as.integer(groups)) / tabulate(groups)
}

# One code for the rows that are equal but for rounding.
row_codes <- function(matrix) {
  codes <- rep(1L, nrow(matrix))
  for (k in seq_len(ncol(matrix))) {
    x <- round(matrix[, k] / max(abs(matrix[, k]), 1e-300), 8)
    keys <- codes + nrow(matrix) * as.double(match(x, x))
    codes <- match(keys, unique(keys))
  }
  codes
}
