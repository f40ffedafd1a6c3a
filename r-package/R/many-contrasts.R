# From the `contrasts` of tellipsoid_many() to a named list of hypotheses.

is_rule <- function(contrasts) {
  identical(contrasts, "each") || identical(contrasts, "pairs")
}

as_hypotheses <- function(model, contrasts, coef, reference) {
  if (is_rule(contrasts)) {
    return(group_hypotheses(model, contrasts, coef, reference))
  }
  if (!is.null(coef)) {
    abort("`contrasts` says what to test, so leave out `coef`, or make it an element of the list.")
  }
  tests <- as_test_list(contrasts, model)
  outcomes <- lapply(tests, function(test) overheard(spelt_hypothesis(test, model)))
  for (name in names(outcomes)) stop_in(name, outcomes[[name]]$error)
  say_once(lapply(outcomes, `[[`, "said"))
  lapply(outcomes, `[[`, "value")
}

group_hypotheses <- function(model, rule, coef, reference) {
  number <- if (!is.null(coef)) {
    factor_called(model, coef)
  } else if (!is.null(model$reduced)) {
    touched_terms(model, suppressMessages(reduced_weights(model)))
  } else {
    model$default
  }
  if (length(number) > 1 || is.null(model$terms[[number]]$groups)) {
    abort(
      "contrasts = ", quoted(rule), " compares the groups of a factor, but ",
      enumerate(quoted(term_names(model$terms[number]))), " is not one. Name a factor of the ",
      "formula in `coef`, wrap numbers in factor(), or give `contrasts` as a list or a matrix."
    )
  }
  term <- chosen_term(model, number, is_implied = is.null(c(coef, model$reduced)))
  levels <- levels(term$groups)
  first <- match(unless_null(reference, check_reference, term$groups) %||% levels[1], levels)
  order <- c(first, seq_along(levels)[-first])
  pairs <- if (rule == "each") rbind(first, order[-1]) else matrix(order[utils::combn(length(order), 2)], 2)
  hypotheses <- lapply(seq_len(ncol(pairs)), function(k) level_weights(model, term, pairs[, k], c(-1, 1)))
  names <- if (rule == "each") levels[pairs[2, ]] else paste(levels[pairs[2, ]], "vs", levels[pairs[1, ]])
  stats::setNames(hypotheses, make.unique(names))
}

as_test_list <- function(contrasts, model) {
  tests <- if (is.matrix(contrasts) && is.numeric(contrasts)) {
    columns <- lapply(seq_len(ncol(contrasts)), function(k) contrasts[, k, drop = FALSE])
    stats::setNames(columns, colnames(contrasts))
  } else if (is.list(contrasts) || is.character(contrasts) && !names_two_groups(contrasts, model)) {
    as.list(contrasts)
  } else {
    list(contrasts)
  }
  if (length(tests) == 0 || any(lengths(tests) == 0)) {
    abort("`contrasts` must be \"each\", \"pairs\", a matrix, or a named list with no empty element.")
  }
  spelt <- function(test, k) if (is.character(test)) paste(test, collapse = " ") else paste("contrast", k)
  given <- names(tests) %||% character(length(tests))
  names(tests) <- ifelse(is.na(given) | given == "", mapply(spelt, tests, seq_along(tests)), given)
  if (anyDuplicated(names(tests))) {
    repeated <- names(tests)[duplicated(names(tests))][1]
    abort("Several of `contrasts` are called ", quoted(repeated), ". Give each its own name.")
  }
  tests
}

# As c("B", "A") and c("group", "B", "A") do.
names_two_groups <- function(text, model) {
  length(text) %in% 2:3 && is.null(names(text)) &&
    length(terms_with_values(model, utils::tail(text, 2))) > 0 &&
    (length(text) == 2 || length(terms_called(model, text[1])) > 0)
}

# A test is spelt as `contrast` or as `coef` would be, or is a list of those arguments.
spelt_hypothesis <- function(test, model) {
  if (is.list(test)) {
    if (is.null(names(test)) || !all(names(test) %in% c("coef", "contrast"))) {
      abort("A list within `contrasts` may hold only `coef` and `contrast`.")
    }
    return(as_hypothesis(model, test[["coef"]], test[["contrast"]]))
  }
  is_coef <- if (is.character(test)) {
    is_known <- function(name) !is.null(suppressWarnings(weights_called(model, name)))
    length(test) > 1 && !names_two_groups(test, model) && all(vapply(test, is_known, logical(1)))
  } else {
    is.null(c(names(test), dim(test))) && length(test) < ncol(model$matrix) &&
      all(test %in% seq_len(ncol(model$matrix))) && !names_two_groups(unname(test), model)
  }
  if (is_coef) as_hypothesis(model, coef = test) else as_hypothesis(model, contrast = test)
}
