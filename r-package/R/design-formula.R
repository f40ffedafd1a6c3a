# A model from a one-sided formula over the sample data. The formula is the user's own code; text
# from a sheet is only ever data in it.

formula_variables <- function(formula, expression) {
  check_formula(formula)
  names <- all.vars(formula)
  is_column <- names %in% names(expression$sample_data)
  outside <- lapply(stats::setNames(nm = names[!is_column]), get0, environment(formula))
  unknown <- vapply(outside, function(x) is.null(x) || is.function(x), logical(1))
  variables <- named_variables(c(names[is_column], names(outside)[unknown]), "design", expression)
  # What has no value for each sample is a constant, such as a spline's knots.
  for (name in names(Filter(function(x) NROW(x) >= sample_count(expression), outside))) {
    locate <- if (is.matrix(outside[[name]])) table_variable else as_variable
    variables[[name]] <- locate(outside[[name]], name, expression)
  }
  if (length(variables) == 0 || length(labels(stats::terms(formula))) == 0) {
    refuse_design("`design` has nothing to test: no variable with a value for each sample.")
  }
  variables
}

check_formula <- function(formula) {
  uses <- function(names) any(names %in% setdiff(all.names(formula), all.vars(formula)))
  problem <- if (length(formula) != 2) {
    "must be one-sided, such as ~ batch + group."
  } else if (uses("|")) {
    "takes no random effects. Give the unit that was sampled as `block`."
  } else if (uses(c("$", "@", "[[", "["))) {
    paste(
      "must name variables directly, as in ~ group, so that they can be matched to the samples.",
      "Give their table as `sample_data`."
    )
  } else if (uses("offset")) {
    "takes no offset. Put library sizes in a DGEList or DESeqDataSet."
  }
  if (!is.null(problem)) refuse_design("`design` ", problem)
}

formula_frame <- function(formula, values) {
  values[] <- lapply(values, function(x) if (is.character(x)) as_categories(x) else x)
  tryCatch(
    stats::model.frame(formula, values, na.action = stats::na.pass, drop.unused.levels = TRUE),
    error = function(e) refuse_design("`design` cannot be evaluated: ", conditionMessage(e), ".")
  )
}

# The samples to which the formula itself gives no NA. A complete sample stands in for each of the
# others, so that a vector of the wrong length cannot fit by chance.
defined_samples <- function(formula, variables, columns, expression) {
  stands_in <- !expression$columns %in% columns
  rows <- replace(expression$columns, stands_in, columns[1])
  frame <- suppressWarnings(formula_frame(formula, lapply(variables, select_samples, rows)))
  is_defined <- function(x) list(value = ifelse(stats::complete.cases(x) | stands_in, 0, NA))
  absent <- Map(absent_samples, lapply(frame, is_defined), names(frame), list(expression))
  setdiff(columns, which(Reduce(`|`, absent)))
}

formula_model <- function(formula, values) {
  frame <- formula_frame(formula, values)
  for (name in names(frame)) {
    if (is.character(frame[[name]])) frame[[name]] <- factor(frame[[name]])
    if (name %in% names(values) || is.factor(frame[[name]])) as_term_values(frame[[name]], name)
    if (is.character(values[[name]])) report_level_order(levels(frame[[name]]), name)
  }
  spelling <- attr(frame, "terms")
  uses <- attr(spelling, "factors")
  unquoted <- function(text) gsub("`", "", text, fixed = TRUE)
  # A factor has a column for each level or, where `uses` is 1, for each of its contrasts.
  full <- vapply(frame, function(x) max(nlevels(x), NCOL(x)), numeric(1))
  coded <- mapply(function(x, n) ncol(attr(x, "contrasts")) %||% (n - is.factor(x)), frame, full)
  count <- sum(apply(uses, 2, function(use) prod(full[use == 2], coded[use == 1])))
  check_sample_size(nrow(frame), count + attr(spelling, "intercept"), unquoted(colnames(uses)))

  matrix <- stats::model.matrix(spelling, frame)
  colnames(matrix) <- unquoted(colnames(matrix))
  sources <- lapply(attr(spelling, "variables"), all.vars)[-1]
  terms <- lapply(colnames(uses), function(label) {
    parts <- which(uses[, label] > 0)
    variables <- intersect(unlist(sources[parts]), names(values))
    value <- if (length(parts) == 1) frame[[parts]]
    new_term(unquoted(label), value, variables, names(frame)[parts])
  })
  has_intercept <- attr(spelling, "intercept")
  terms <- c(list(new_term("(Intercept)"))[has_intercept], terms)
  model <- new_model("formula", matrix, terms, attr(matrix, "assign") + has_intercept, values)
  written <- utils::tail(labels(stats::terms(formula, keep.order = TRUE)), 1)
  c(model, list(written = unquoted(written), origins = Map(describe_origin, frame, names(frame))))
}

report_level_order <- function(levels, name) {
  if (!identical(levels, sort(levels))) {
    inform(
      "The levels of ", quoted(name), " are ", enumerate(quoted(levels)),
      ", capitals first. Make it a factor to choose their order."
    )
  }
}

# Where all of a variable's columns are zero.
describe_origin <- function(x, name) {
  if (!is.factor(x) && !is.logical(x)) {
    return(paste("where", name, "is 0"))
  }
  coding <- stats::contrasts(x)
  baseline <- levels(as.factor(x))[rowSums(coding != 0) == 0]
  if (all(abs(colSums(coding)) < 1e-10)) {
    paste("averaged over", name)
  } else if (length(baseline) == 1) {
    paste("where", name, "is", baseline)
  } else {
    paste("at the origin of the coding of", name)
  }
}
