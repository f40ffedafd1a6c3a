# Every spelling of a test becomes a "hypothesis": a matrix L of weights, with a row for each column
# of the model and independent columns. It says that L'b = 0.

as_hypothesis <- function(model, coef = NULL, contrast = NULL) {
  if (is.factor(contrast)) contrast <- as.character(contrast)
  weights <- if (is.null(contrast) || identical(contrast, "any")) {
    if (length(coef) > 0) coef_weights(model, coef) else default_weights(model, is.null(contrast))
  } else if (is.character(contrast) && length(contrast) %in% 2:3 && model$source != "matrix") {
    pair_weights(model, coef, contrast)
  } else if (!is.null(coef)) {
    abort("Give `coef` for columns of `design`, or `contrast` for weights on them, but not both.")
  } else if (is_single_text(contrast)) {
    weights_called(model, contrast) %||% numeric_weights(model, arithmetic_weights(contrast, model))
  } else {
    numeric_weights(model, contrast)
  }
  if (all(weights == 0)) abort("Every weight in `contrast` is zero, so it tests nothing.")
  if (ncol(weights) == 1) weights else weights[, column_basis(weights)$kept, drop = FALSE]
}

column_weights <- function(model, columns) {
  outer(seq_len(ncol(model$matrix)), columns, "==") + 0
}

# From weights on the means of some of a factor's levels.
level_weights <- function(model, term, levels, weights) {
  result <- matrix(0, ncol(model$matrix), NCOL(weights))
  result[term$columns, ] <- crossprod(term$coding[levels, , drop = FALSE], weights)
  result
}

# Without an intercept a term may hold the overall mean, which is no difference.
term_weights <- function(model, term) {
  if (nlevels(term$groups) == 2) {
    return(level_weights(model, term, 2:1, c(1, -1)))
  }
  weights <- column_weights(model, term$columns)
  mean <- model$constant[term$columns]
  first <- which(mean != 0)[1]
  if (is.na(first) || length(mean) == 1) {
    return(weights)
  }
  (weights - outer(weights[, first], mean / mean[first]))[, -first, drop = FALSE]
}

touched_terms <- function(model, weights) {
  unique(model$term_of[rowSums(weights != 0) > 0])
}

# Checks the choice of a term. `is_implied` if the user did not name it.
chosen_term <- function(model, number, is_implied = FALSE) {
  term <- model$terms[[number]]
  if (is_implied && !identical(term_key(term$name), term_key(model$written %||% term$name))) {
    inform(
      "Testing ", quoted(term$name), ", and not the last term written, ", quoted(model$written),
      ". `coef` chooses the term.", class = "tellipsoid_default_term"
    )
  }
  name <- if (term$name == "labels") "`labels`" else quoted(term$name)
  unless_null(term$groups, check_group_sizes, name)
  term
}

default_weights <- function(model, is_unasked) {
  groups <- model$terms[[model$default]]$groups
  if (model$source == "labels" && is_unasked && nlevels(groups) > 2) {
    largest <- levels(groups)[sort(order(-tabulate(groups))[1:2], decreasing = TRUE)]
    abort(
      "`labels` has ", nlevels(groups), " groups: ", list_groups(groups), ". If one is a typo, ",
      "correct it. To compare two, call tellipsoid() with contrast = c(", toString(quoted(largest)),
      "), or set the others' labels to NA. To test for any difference, call it with contrast = ",
      "\"any\", and for a list for each group, call tellipsoid_many().",
      if (all(resembles_number(levels(groups)))) " For a continuous trait, use I(labels)."
    )
  }
  if (!is.null(model$reduced)) {
    return(reduced_weights(model))
  }
  if (model$source == "matrix" && ncol(model$matrix) > 2) {
    abort("Say with `coef` which column of `design` to test: ", list_columns(model), ".")
  }
  term_weights(model, chosen_term(model, model$default, is_implied = TRUE))
}

# What a likelihood ratio test leaves out of the design.
reduced_weights <- function(model) {
  inform("Testing what the likelihood ratio test of `X` does: its design against the reduced one.")
  kept <- column_basis(cbind(model$reduced, model$matrix))$kept - ncol(model$reduced)
  basis <- cbind(model$reduced, model$matrix[, kept[kept > 0], drop = FALSE])
  weights <- zapsmall(t(qr.coef(qr(basis), model$matrix)[-seq_len(sum(kept <= 0)), , drop = FALSE]))
  whole <- do.call(cbind, lapply(model$terms[touched_terms(model, weights)], term_weights, model = model))
  if (ncol(whole) == ncol(weights)) whole else unname(weights)
}

coef_weights <- function(model, coef) {
  if (!is.character(coef)) {
    if (model$source == "labels") abort("`coef` picks a column of `design`, but there is no `design`.")
    return(column_weights(model, vapply(coef, check_whole, 1L, "coef", most = ncol(model$matrix))))
  }
  do.call(cbind, lapply(coef, function(name) {
    weights_called(model, name) %||% abort(
      "The design has the terms ", enumerate(quoted(term_names(model$terms)), 20), " and the ",
      "columns ", list_columns(model), ". Name one of those in `coef`, not ", quoted(name), "."
    )
  }))
}

pair_weights <- function(model, coef, contrast) {
  if (length(contrast) == 3 && !is.null(coef) && !identical(coef, contrast[1])) {
    abort("`contrast` names the factor to test, ", quoted(contrast[1]), ", so leave out `coef`.")
  }
  if (isTRUE(model$has_reference)) {
    abort("`contrast` gives the baseline as its second group, so leave out `reference`.")
  }
  named <- if (length(contrast) == 3) contrast[1] else coef
  pair <- utils::tail(contrast, 2)
  number <- if (is.null(named)) term_with_values(model, pair) else factor_called(model, named)
  term <- model$terms[[number]]
  if (is.null(term$groups)) {
    abort(
      "`contrast` names groups, but the tested term, ", quoted(term$name), ", is not a factor with ",
      "those levels. Check them, or name the factor in `coef`. Numbers are continuous: to compare ",
      "two of them, make their column of the sample data a factor."
    )
  }
  levels <- match(pair, levels(term$groups))
  if (anyNA(levels) || levels[1] == levels[2]) abort_not_groups(term$groups)
  level_weights(model, chosen_term(model, number, is.null(named)), levels, c(1, -1))
}

abort_not_groups <- function(groups, advice = NULL) {
  abort(
    "`contrast` must be \"any\", or two of the groups ", list_groups(groups), ", as text and with ",
    "the baseline second, or a sum of groups such as \"B - A\", whose weights add up to zero.", advice
  )
}

terms_with_values <- function(model, values) {
  which(vapply(model$terms, function(term) {
    all(values %in% (term$groups %||% if (length(term$variables) == 1) model$data[[term$variables]]))
  }, logical(1)))
}

# The default term if it takes both values, and otherwise the only one that does.
term_with_values <- function(model, values) {
  found <- terms_with_values(model, values)
  if (model$source == "labels" || length(found) == 0 || model$default %in% found) {
    return(model$default)
  }
  only_one(as.list(found), term_names(model$terms[found]), "`contrast`", "Put the factor's name first")
}

numeric_weights <- function(model, contrast) {
  given <- if (is.numeric(contrast) && length(dim(contrast)) <= 2) as.matrix(contrast)
  is_named <- !is.null(rownames(given))
  if (model$source == "labels" && !is_named) {
    abort_not_groups(model$terms[[model$default]]$groups, " Weights need a `design`, or names.")
  }
  if (is.null(given) || !all(is.finite(given))) {
    abort(
      "`contrast` must be weights for the columns of `design`, as numbers or as one text such as ",
      "\"b - a\": ", list_columns(model), ". To name groups, give `labels` or a formula."
    )
  }
  term <- Find(function(term) all(as.character(contrast) %in% levels(term$groups)), model$terms)
  if (length(contrast) == 2 && !is_named && !is.matrix(contrast) && !is.null(term)) {
    abort(
      "`contrast` could be weights, or two levels of ", quoted(term$name), ". Give levels as text, ",
      "as in c(", toString(quoted(contrast)), "), or name the weights after the columns: ",
      list_columns(model), "."
    )
  }
  weights_by_name(model, given) %||% abort(
    "`contrast` has ", if (is_named) enumerate(quoted(rownames(given))) else counted(nrow(given), "weight"),
    ", but the columns of the design are ", list_columns(model), ". Give a weight for each, or name ",
    "the weights after the columns, or after a factor's levels if they add up to zero."
  )
}

list_columns <- function(model) {
  enumerate(quoted(colnames(model$matrix)), 20)
}
