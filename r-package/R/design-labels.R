# A model from `labels` and `covariates`, built without a formula so that names stay text.

label_variables <- function(labels, covariates, expression) {
  c(
    list(label = as_variable(labels, "labels", expression)),
    unless_null(covariates, covariate_variables, expression)
  )
}

covariate_variables <- function(covariates, expression) {
  names_columns <- is.character(covariates) && is.null(dim(covariates)) &&
    (length(covariates) == 1 || !is.null(expression$sample_data) && !anyDuplicated(covariates))
  variables <- if (names_columns) {
    named_variables(covariates, "covariates", expression)
  } else if (length(dim(covariates)) == 2) {
    column_variables(covariates, "covariates", expression)
  } else {
    given <- if (is.list(covariates)) covariates else list(covariate = covariates)
    lapply(given, as_variable, "covariates", expression)
  }
  stats::setNames(variables, complete_names(names(variables), length(variables), "covariate "))
}

labels_model <- function(values, name, reference, as_groups) {
  as_labels <- if (!as_groups && is_trait(values[[1]])) as_trait else as_label_groups
  data <- Map(as_term_values, values[-1], names(values)[-1])
  data <- c(data, list(as_labels(values[[1]], reference)))
  names(data)[length(data)] <- name
  widths <- pmax(1, vapply(data, nlevels, integer(1)) - 1)
  check_sample_size(length(values[[1]]), 1 + sum(widths), names(data))
  # No slope changes, but a number like 20200101 no longer looks like a multiple of the intercept.
  columns_of <- function(x, name, sep) {
    if (is.factor(x)) {
      `colnames<-`(indicator_columns(x), paste0(name, sep, levels(x)[-1]))
    } else {
      matrix(x - stats::median(x), dimnames = list(NULL, name))
    }
  }
  parts <- Map(columns_of, data, names(data), c(rep(": ", length(data) - 1), ""))
  matrix <- do.call(cbind, c(list("(Intercept)" = 1), unname(parts)))
  terms <- unname(c(list(new_term("(Intercept)")), Map(new_term, names(data), data, names(data))))
  term_of <- rep(seq_along(terms), c(1, widths))
  sources <- replace(colnames(matrix), term_of == length(terms), name)
  c(new_model("labels", matrix, terms, term_of, data, sources), has_reference = !is.null(reference))
}

# A column for each level but the first.
indicator_columns <- function(groups) {
  outer(as.integer(groups), seq_len(nlevels(groups))[-1], "==") + 0
}

as_term_values <- function(x, name) {
  if (NROW(unique(x)) < 2) {
    refuse_design(quoted(name), " is the same in every sample. Leave it out of the design.")
  }
  if (is.character(x) || is.factor(x)) {
    return(as_categories(x))
  }
  distinct <- if (!is.matrix(x)) sort(unique(as.double(x)))
  are_repeated <- length(distinct) <= length(x) / 2
  are_codes <- all(distinct %% 1 == 0) & (are_repeated | all(diff(distinct) == 1))
  if (length(distinct) > 2 && (isTRUE(are_codes) || inherits(x, c("Date", "POSIXt")))) {
    inform(
      "Treating ", quoted(name), " as continuous. If it names batches, subjects or other groups, ",
      "make it a factor."
    )
  }
  as.double(x)
}

# Repeated numbers 1, 2, 3 are more likely to name groups than to measure a dose.
is_trait <- function(x) {
  distinct <- if (is.numeric(x)) sort(unique(as.double(x)))
  are_codes <- length(distinct) %in% 3:5 && anyDuplicated(x) > 0 && distinct[1] %in% 0:1 &&
    all(diff(distinct) == 1)
  is.numeric(x) && (inherits(x, "AsIs") || length(distinct) > 2 && !are_codes)
}

as_trait <- function(labels, reference) {
  if (!is.null(reference)) {
    refuse_design("`reference` applies to groups, but `labels` is a trait. Leave it out.")
  }
  distinct <- sort(unique(labels))
  if (length(distinct) <= 5 && !inherits(labels, "AsIs")) {
    inform("Treating `labels` as a continuous trait with the values ", enumerate(distinct), ".")
  }
  as.double(labels)
}

as_label_groups <- function(labels, reference) {
  groups <- as_categories(labels)
  if (nlevels(groups) < 2) {
    refuse_design("`labels` has 1 group: ", list_groups(groups), ". Two are needed.")
  }
  if (is.null(reference)) groups else stats::relevel(groups, check_reference(reference, groups))
}

check_reference <- function(reference, groups) {
  if (is.atomic(reference)) reference <- as.character(reference)
  check_choice(reference, "reference", levels(groups))
}

list_groups <- function(groups) {
  enumerate(paste0(quoted(levels(groups)), " (", tabulate(groups, nlevels(groups)), ")"), most = 10)
}

check_group_sizes <- function(groups, name) {
  single <- levels(groups)[tabulate(groups) < 2]
  if (length(single) > 0 && nlevels(groups) == 2) {
    refuse_design(
      "Too few samples: each group needs at least 2, but ", name, " has ", list_groups(groups), "."
    )
  }
  if (length(single) > 0) {
    warn(
      "Only one sample is in ", enumerate(quoted(single)), ". If that is a typo, correct it.",
      class = "tellipsoid_single_sample"
    )
  }
}
