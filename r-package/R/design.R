# A "study" is what is known of the samples:
#
#   columns    the columns of the matrix that take part
#   dropped    descriptions of those that do not
#   matrix     the design without the pairs, the tested column last
#   pairs      an integer for each sample's pair, or NULL
#   tested     a factor of two groups, or the numeric tested column
#   contrast   the direction in words
#   adjusted   the names of what is adjusted for

as_study <- function(expression, labels, reference = NULL, covariates = NULL, pairs = NULL,
                     design = NULL, coef = NULL) {
  study <- if (is.null(design)) {
    if (!is.null(coef)) abort("`coef` picks a column of `design`, but there is no `design`.")
    study_from_labels(expression, labels, reference, covariates, pairs)
  } else {
    others <- list(labels = labels, reference = reference, covariates = covariates, pairs = pairs)
    given <- names(Filter(Negate(is.null), others))
    if (length(given) > 0) {
      abort("`design` describes the whole study, so leave out `", given[1], "`.")
    }
    study_from_design(expression, design, coef)
  }
  study$dropped <- describe_samples(expression, setdiff(expression$columns, study$columns))
  study
}

study_from_labels <- function(expression, labels, reference, covariates, pairs) {
  if (is.null(labels)) {
    abort("`labels` is missing. Give each sample's group, or a `design`.")
  }
  trait_name <- if (is.character(labels) && length(labels) == 1) labels else "labels"
  labels <- as_sample_vector(labels, "labels", expression)
  pairs <- unless_null(pairs, as_sample_vector, "pairs", expression)
  covariates <- unless_null(covariates, as_covariates, expression)
  needed <- c(list(label = labels), if (!is.null(pairs)) list(pair = pairs), covariates)
  Map(check_not_blank, needed, names(needed), list(expression))
  columns <- complete_samples(needed, expression)

  tested <- as_tested(labels[columns], reference)
  pairs <- unless_null(pairs[columns], as_pairs, tested)
  matrix <- cbind(
    "(Intercept)" = 1,
    covariate_columns(lapply(covariates, `[`, columns)),
    labels = if (is.factor(tested)) as.integer(tested) - 1 else centred(tested)
  )
  check_estimable(matrix, pairs)
  list(
    columns = columns, matrix = matrix, pairs = unless_null(pairs, as.integer), tested = tested,
    contrast = describe_contrast(tested, trait_name),
    adjusted = c(if (!is.null(pairs)) counted(nlevels(pairs), "pair"), names(covariates))
  )
}

study_from_design <- function(expression, design, coef) {
  if (is.data.frame(design)) design <- as.matrix(design)
  if (!is.matrix(design) || !is.numeric(design) || ncol(design) == 0) {
    abort("`design` must be a numeric matrix with one row a sample, as model.matrix() makes.")
  }
  design <- align_rows(design, "design", expression)
  colnames(design) <- complete_names(colnames(design), ncol(design), "column ")
  columns <- complete_samples(
    list("design value" = rowSums(is.na(design)) > 0), expression, identity
  )
  tested <- choose_coefficient(coef, colnames(design))
  matrix <- design[columns, c(seq_len(ncol(design))[-tested], tested), drop = FALSE]
  check_estimable(matrix)
  warn_if_testing_mean(matrix)
  list(
    columns = columns, matrix = matrix, pairs = NULL, tested = unname(design[columns, tested]),
    contrast = paste0(
      "coefficient ", colnames(design)[tested], " (", counted(length(columns), "sample"), ")"
    ),
    adjusted = setdiff(colnames(design)[-tested], "(Intercept)")
  )
}

choose_coefficient <- function(coef, names) {
  if (is.null(coef) && length(names) > 2) {
    abort("Say with `coef` which column of `design` to test: ", enumerate(quoted(names), 20), ".")
  }
  if (!is.character(coef)) {
    return(check_whole(coef %||% length(names), "coef", most = length(names)))
  }
  position <- which(names == check_choice(coef, "coef", names))
  if (length(position) > 1) {
    abort("Several columns of `design` are called ", quoted(coef), ". Give `coef` as a number.")
  }
  position
}

complete_names <- function(names, count, prefix) {
  names <- names %||% character(count)
  ifelse(is.na(names) | names == "", paste0(prefix, seq_len(count)), names)
}

# An empty cell may mean "unknown" or "none", and only the user can say which.
check_not_blank <- function(x, name, expression) {
  blank <- which(grepl("^[[:space:]]*$", x, useBytes = TRUE))
  if (length(blank) > 0) {
    abort(
      "The ", name, " is blank for ", enumerate(describe_samples(expression, blank)),
      ". Give it a value, or set it to NA to leave the sample out."
    )
  }
}

# The samples that lack none of the variables.
complete_samples <- function(variables, expression, lacks = is_absent) {
  absent <- lapply(variables, lacks)
  for (k in which(vapply(absent, any, logical(1)))) {
    inform(
      "Leaving out ", counted(sum(absent[[k]]), "sample"), " whose ", names(variables)[k],
      " is NA: ", enumerate(describe_samples(expression, which(absent[[k]]))), "."
    )
  }
  columns <- unname(which(!Reduce(`|`, absent)))
  if (length(columns) == 0) {
    abort("Too few samples: every one has an NA in its label or design. Fill those in.")
  }
  columns
}

describe_contrast <- function(tested, trait_name) {
  if (!is.factor(tested)) {
    return(paste0("slope on ", trait_name, " (", counted(length(tested), "sample"), ")"))
  }
  groups <- paste0(levels(tested), " (", tabulate(tested), ")")
  paste(groups[2], "minus", groups[1])
}
