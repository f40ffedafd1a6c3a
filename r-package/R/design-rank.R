# What a design can estimate, and if it cannot be fitted, which of its parts are at fault.

# The columns `kept`, which those before them do not determine; the `dependence` of each `lost` one
# on them; and the coefficients of a `constant`, if the columns span one.
column_basis <- function(matrix) {
  decomposition <- qr(matrix)
  kept <- decomposition$pivot[seq_len(decomposition$rank)]
  lost <- setdiff(seq_len(ncol(matrix)), kept)
  targets <- cbind(1, matrix[, lost, drop = FALSE])
  sizes <- function(columns) sqrt(colSums(columns^2))
  parts <- qr.coef(decomposition, targets)[kept, , drop = FALSE]
  parts[abs(parts) * sizes(matrix)[kept] <= 1e-7 * sizes(targets)[col(parts)]] <- 0
  has_constant <- max(abs(qr.resid(decomposition, targets[, 1]))) < 1e-6
  list(
    kept = kept, lost = lost, dependence = parts[, -1, drop = FALSE],
    constant = if (has_constant) replace(numeric(ncol(matrix)), kept, parts[, 1])
  )
}

spans_constant <- function(matrix) {
  ncol(matrix) > 0 && !is.null(column_basis(matrix)$constant)
}

# L is estimable if L[lost, ] = t(dependence) L[kept, ]. This counts its dimensions that are not.
count_inestimable <- function(basis, weights) {
  implied <- crossprod(basis$dependence, weights[basis$kept, , drop = FALSE])
  size <- crossprod(abs(basis$dependence), abs(weights[basis$kept, , drop = FALSE]))
  gaps <- weights[basis$lost, , drop = FALSE] - implied
  qr(gaps * (abs(gaps) > 1e-7 * size))$rank
}

check_sample_size <- function(samples, columns, names) {
  if (samples <= columns) {
    refuse_design(
      "Too few samples: ", big(samples), " leave nothing to estimate the error from, with a ",
      "design of ", big(columns), " columns (", enumerate(quoted(unique(names))), "). ",
      "Adjust for less."
    )
  }
}

# `sources` names the source of each column. Returns the matrix's basis.
check_estimable <- function(matrix, sources) {
  infinite <- unique(sources[colSums(!is.finite(matrix)) > 0])
  if (length(infinite) > 0) {
    refuse_design("There are infinite values in ", enumerate(quoted(infinite)), ". Set them to NA.")
  }
  check_sample_size(nrow(matrix), ncol(matrix), sources)
  basis <- column_basis(matrix)
  causes <- vapply(seq_along(basis$lost), function(k) {
    by <- unique(sources[basis$kept[basis$dependence[, k] != 0]])
    if (length(by) == 0) {
      paste(quoted(colnames(matrix)[basis$lost[k]]), "is all zero, since no sample has that level")
    } else {
      paste(quoted(sources[basis$lost[k]]), "is determined by", enumerate(quoted(by)))
    }
  }, character(1))
  if (length(causes) > 0) abort_confounded(enumerate(unique(causes), most = 3))
  basis
}

abort_confounded <- function(cause) {
  refuse_design(
    "The design is confounded (rank deficient): ", cause, ". If the samples of a subject or ",
    "animal share a group, give the subjects as `block` instead. Otherwise these effects cannot ",
    "be told apart: a result without one of them is of both.",
    class = "tellipsoid_confounded"
  )
}
