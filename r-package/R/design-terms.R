# Covariates and pairs as design columns, built without a formula so that names stay text.

as_covariates <- function(covariates, expression) {
  names_columns <- is.character(covariates) && is.null(dim(covariates)) &&
    (length(covariates) == 1 || (!is.null(expression$sample_data) && !anyDuplicated(covariates)))
  if (names_columns) {
    return(sample_columns(covariates, "covariates", expression))
  }
  if (length(dim(covariates)) == 2) {
    table <- align_rows(covariates, "covariates", expression)
    variables <- lapply(seq_len(ncol(table)), function(k) unname(table[, k, drop = TRUE]))
    names(variables) <- colnames(table)
  } else {
    variables <- if (is.list(covariates)) covariates else list(covariate = covariates)
  }
  names(variables) <- complete_names(names(variables), length(variables), "covariate ")
  lapply(variables, as_sample_vector, "covariates", expression)
}

covariate_columns <- function(covariates) {
  do.call(cbind, unname(Map(variable_columns, covariates, names(covariates))))
}

variable_columns <- function(x, name) {
  if (length(unique(x)) < 2) {
    abort("The covariate ", quoted(name), " is the same in every sample. Leave it out.")
  }
  if (is.factor(x) || is.character(x)) {
    return(indicator_columns(as_categories(x), name))
  }
  if (may_name_batches(x)) {
    inform("Treating ", quoted(name), " as continuous. If it names batches, make it a factor.")
  }
  matrix(centred(as.double(x)), dimnames = list(NULL, name))
}

may_name_batches <- function(x) {
  distinct <- unique(as.double(x))
  are_few <- length(distinct) <= length(x) / 3 && all(distinct == round(distinct))
  length(distinct) > 2 &&
    (are_few || inherits(x, c("Date", "POSIXt")) || looks_like_codes(x, most = 100))
}

# No slope changes, but a number like 20200101 no longer looks like a multiple of the intercept.
centred <- function(x) {
  x - stats::median(x)
}

indicator_columns <- function(categories, name) {
  others <- levels(categories)[-1]
  columns <- outer(as.character(categories), others, "==") + 0
  colnames(columns) <- paste0(name, ": ", others, recycle0 = TRUE)
  columns
}

as_pairs <- function(pairs, tested) {
  pairs <- as_categories(pairs)
  is_whole <- vapply(
    split(tested, pairs),
    function(x) length(x) == 2 && (!is.factor(x) || x[1] != x[2]),
    logical(1)
  )
  if (!all(is_whole)) {
    abort(
      "Each pair needs two samples", if (is.factor(tested)) ", one from each group",
      ", but these have not: ", enumerate(quoted(levels(pairs)[!is_whole])), ". Set their labels ",
      "to NA, or give the subjects as a factor in `covariates`."
    )
  }
  pairs
}

check_estimable <- function(matrix, pairs = NULL) {
  if (!is.null(pairs)) {
    matrix <- cbind(
      matrix[, 1, drop = FALSE], indicator_columns(pairs, "pair"), matrix[, -1, drop = FALSE]
    )
  }
  names <- quoted(colnames(matrix))
  infinite <- colSums(!is.finite(matrix)) > 0
  if (any(infinite)) {
    abort("The design has infinite values in ", enumerate(names[infinite]), ". Set them to NA.")
  }
  if (nrow(matrix) <= ncol(matrix)) {
    abort(
      "Too few samples: ", nrow(matrix), " leave nothing to estimate the error from, with a ",
      "design of ", ncol(matrix), " columns (", enumerate(names), "). Adjust for less."
    )
  }
  decomposition <- qr(matrix)
  if (decomposition$rank < ncol(matrix)) {
    redundant <- decomposition$pivot[-seq_len(decomposition$rank)]
    if (decomposition$rank == 0) redundant <- seq_along(names)
    causes <- vapply(redundant, describe_redundancy, character(1), matrix, decomposition)
    abort(
      "The design is confounded (rank deficient): ", enumerate(causes, most = 3),
      ". These effects cannot be told apart, so leave one of them out."
    )
  }
}

describe_redundancy <- function(column, matrix, decomposition) {
  names <- quoted(colnames(matrix))
  lengths <- sqrt(colSums(matrix^2))
  parts <- abs(qr.coef(decomposition, matrix[, column])) * lengths
  sources <- which(parts > 1e-6 * lengths[column])
  if (length(sources) == 0) {
    paste(names[column], "is all zero (use droplevels() before model.matrix())")
  } else {
    paste(names[column], "is determined by", enumerate(names[sources]))
  }
}

# In `~ 0 + group` each coefficient is a group's mean, and limma users go on to a contrast.
warn_if_testing_mean <- function(matrix) {
  others <- qr(matrix[, -ncol(matrix), drop = FALSE])
  if (max(abs(qr.resid(others, rep(1, nrow(matrix))))) > 1e-6) {
    warn(
      "The other columns of `design` hold no intercept, so this tests whether ",
      quoted(colnames(matrix)[ncol(matrix)]), " is zero, and compares it with no other group. ",
      "To compare groups, use model.matrix(~ group) or limma::contrastAsCoef()."
    )
  }
}
