# A "model" is what is fitted to every gene. It knows nothing of what is tested.
#
#   columns, dropped  the columns of `X` that take part, and descriptions of the others
#   source            "labels", "formula" or "matrix"
#   matrix            the design, with its columns in the user's order
#   terms             each with its `name`, `columns`, `variables` and `parts`, such as factor(dose).
#                     One factor also has its `groups`, and the `coding` of their levels
#   data              the variables' values
#   default, written  the term that is tested unless another is asked for, and the last one written
#   constant          the coefficients that make a constant, or NULL
#   blocks            a factor or NULL, and `is_paired` if it came from `pairs`

# With `as_groups`, numeric labels name groups and are no trait.
as_model <- function(expression, labels = NULL, reference = NULL, covariates = NULL, pairs = NULL,
                     design = NULL, block = NULL, as_groups = FALSE) {
  by_labels <- list(labels = labels, reference = reference, covariates = covariates, pairs = pairs)
  reduced <- if (is.null(c(design, labels))) expression$reduced
  design <- choose_design(design, by_labels, expression$design)
  if (!is.null(pairs) && !is.null(block)) {
    abort("Give `block` for the unit that was sampled, and the pairs as a factor in `covariates`.")
  }
  variables <- if (is.null(design)) {
    label_variables(labels, covariates, expression)
  } else if (inherits(design, "formula")) {
    formula_variables(design, expression)
  } else {
    list("design value" = design_variable(design, expression))
  }
  blocks <- c(
    if (!is.null(pairs)) list(pair = as_variable(pairs, "pairs", expression)),
    if (!is.null(block)) list(block = as_variable(block, "block", expression))
  )
  columns <- complete_samples(c(variables, blocks), expression)
  if (inherits(design, "formula")) columns <- defined_samples(design, variables, columns, expression)
  values <- lapply(variables, select_samples, columns)
  model <- if (is.null(design)) {
    labels_model(values, if (is_single_text(labels)) labels else "labels", reference, as_groups)
  } else if (inherits(design, "formula")) {
    formula_model(design, values)
  } else {
    new_model("matrix", values[[1]], lapply(colnames(values[[1]]), new_term))
  }
  if (inherits(reduced, "formula")) reduced <- stats::model.matrix(reduced, expression$sample_data)
  c(model, list(
    columns = columns, dropped = describe_samples(expression, setdiff(expression$columns, columns)),
    blocks = if (length(blocks) > 0) as_categories(select_samples(blocks[[1]], columns)),
    is_paired = !is.null(pairs),
    reduced = if (NROW(reduced) == sample_count(expression)) reduced[columns, , drop = FALSE]
  ))
}

choose_design <- function(design, by_labels, own) {
  if (is.null(design) && !is.null(by_labels$labels)) {
    if (length(all.vars(own)) > 1 && !all(all.vars(own) %in% unlist(by_labels))) {
      inform(
        "`labels` takes the place of the design of `X`, ", deparse1(own),
        ". To use that design, leave `labels` out."
      )
    }
    return(NULL)
  }
  if (is.null(design) && !is.matrix(own) && length(all.vars(own)) == 0) {
    abort("`labels` is missing. Give each sample's group, or a `design`.")
  }
  given <- names(Filter(Negate(is.null), by_labels))
  if (length(given) > 0) {
    abort(
      if (is.null(design)) "The design of `X`" else "`design`", " describes the whole study, so ",
      "leave out `", given[1], "`.",
      switch(given[1],
        reference = " Give the two groups in `contrast`, with the baseline second.",
        pairs = " Give the pairs as `block`."
      )
    )
  }
  design %||% own
}

design_variable <- function(design, expression) {
  if (is.data.frame(design)) design <- as.matrix(design)
  if (!is.matrix(design) || !is.numeric(design) || ncol(design) == 0) {
    abort(
      "`design` must be a formula without quotes, such as ~ batch + group, or a numeric matrix ",
      "with one row a sample, as model.matrix() makes."
    )
  }
  colnames(design) <- complete_names(colnames(design), ncol(design), "column ")
  table_variable(design, "design", expression)
}

complete_names <- function(names, count, prefix) {
  names <- names %||% character(count)
  ifelse(is.na(names) | names == "", paste0(prefix, seq_len(count)), names)
}

new_term <- function(name, value = NULL, variables = NULL, parts = variables) {
  groups <- if (is.factor(value) || is.logical(value)) as_categories(value)
  list(name = name, variables = variables, parts = parts, groups = groups)
}

# `term_of` numbers each column's term, and `sources` names it in errors.
new_model <- function(source, matrix, terms, term_of = seq_along(terms), data = list(),
                      sources = term_names(terms)[term_of]) {
  basis <- check_estimable(matrix, sources)
  terms <- Map(with_coding, terms, split(seq_along(term_of), term_of), list(matrix))
  list(
    source = source, matrix = matrix, terms = terms, term_of = term_of, data = data, basis = basis,
    default = length(terms), constant = basis$constant
  )
}

# `to_levels` turns weights on a factor's columns into weights on its levels' means.
with_coding <- function(term, columns, matrix) {
  term$columns <- columns
  if (!is.null(term$groups)) {
    term$coding <- unname(matrix[match(levels(term$groups), term$groups), columns, drop = FALSE])
    spare <- nlevels(term$groups) - length(columns)
    square <- t(cbind(term$coding, if (spare == 1) 1))
    if (spare <= 1) term$to_levels <- solve(square)[, seq_along(columns), drop = FALSE]
  }
  term
}

term_names <- function(terms) {
  vapply(terms, `[[`, character(1), "name")
}
