# `by`: one analysis in each level of a sample variable, each of which may fail alone.

# A sum of fewer cells is mostly zeros. edgeR's and OSCA's workflows draw the line here too.
MIN_CELLS <- 10

# A cell has fewer reads than this, and a sample has more.
MAX_CELL_READS <- 5e4

# The columns of each level. Without `by` there is one, which has no name.
level_columns <- function(expression, by) {
  check_summed(expression, by)
  columns <- expression$columns
  if (is.null(by)) {
    return(list(with_enough_cells(columns, expression, character(length(columns)))))
  }
  variable <- as_variable(by, "by", expression)
  levels <- as_categories(variable$value)
  kept <- complete_samples(list("`by`" = variable), expression)
  kept <- with_enough_cells(kept, expression, as.character(levels))
  split(kept, levels[kept])
}

check_summed <- function(expression, by) {
  are_shallow <- function() {
    some <- untransformed(expression)
    some$columns <- spread_over(some$columns, 9)
    stats::median(colSums(read_rows(some, seq_along(some$genes)))) < MAX_CELL_READS
  }
  are_cells <- is.null(expression$sample_data[["ncells"]]) && (expression$is_single_cell ||
    !is.null(by) && expression$scale == "counts" && sample_count(expression) > 200 && are_shallow())
  if (isTRUE(are_cells)) {
    type <- if (is_single_text(by)) by else "cell_type"
    abort(
      "The columns of `X` seem to be single cells, which are not independent samples. Sum them by ",
      "sample and cell type, and pass the result: scuttle::aggregateAcrossCells(X, colData(X)[, c(",
      quoted(type), ", \"sample\")]), where \"sample\" is your column of samples. If they are ",
      "sums already, give their numbers of cells as `ncells` in the sample data.",
      class = "tellipsoid_single_cells"
    )
  }
}

with_enough_cells <- function(columns, expression, levels) {
  cells <- expression$sample_data[["ncells"]]
  few <- if (is.numeric(cells)) columns[which(cells[columns] < MIN_CELLS)]
  if (length(few) > 0) {
    # Sums have no column names, but some variable tells a level's samples apart.
    tells_apart <- function(x) !is.numeric(x) && is.atomic(x) && !anyDuplicated(paste(levels, x))
    ids <- expression$samples %||% Find(tells_apart, expression$sample_data)
    names <- if (is.null(ids)) describe_samples(expression, few) else quoted(ids[few])
    inform(
      "Leaving out ", counted(length(few), "sample"), " of fewer than ", MIN_CELLS, " cells: ",
      toString(paste0(names, sub("^(.)", " in \\1", levels[few]), " (", cells[few], ")")),
      ".", class = "tellipsoid_few_cells"
    )
  }
  setdiff(columns, few)
}

# The expression and the model for some columns, with nothing of the others. The model keeps its
# columns, and so its hypotheses their meaning.
level_job <- function(columns, expression, model) {
  if (identical(columns, expression$columns)) {
    return(list(expression = expression, model = model, is_part = FALSE))
  }
  rows <- which(model$columns %in% columns)
  of_rows <- function(x) if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows]
  model$dropped <- describe_samples(expression, setdiff(columns, model$columns))
  model$columns <- match(model$columns[rows], columns)
  model[c("matrix", "data")] <- list(of_rows(model$matrix), lapply(model$data, of_rows))
  model$blocks <- unless_null(of_rows(model$blocks), droplevels)
  model$basis <- model$reduced <- NULL
  for (k in seq_along(model$terms)) model$terms[[k]]$groups <- of_rows(model$terms[[k]]$groups)
  # A formula would carry its whole environment to a worker.
  expression[c("design", "reduced", "annotation")] <- list(NULL)
  list(expression = subset_expression(expression, columns), model = model, is_part = TRUE)
}

test_levels <- function(levels, expression, model, hypotheses, plan, BPPARAM) {
  job_of <- function(columns) level_job(columns, expression, model)
  outcomes <- if (is.null(BPPARAM)) {
    lapply(seq_along(levels), function(k) {
      test_level(job_of(levels[[k]]), hypotheses, part_of_plan(plan, k, length(levels)))
    })
  } else {
    plan$progress <- FALSE
    on_workers(lapply(levels, job_of), BPPARAM, hypotheses, plan)
  }
  stats::setNames(outcomes, names(levels))
}

test_level <- function(job, hypotheses, plan) {
  heard <- overheard({
    if (nrow(job$model$matrix) == 0) refuse_samples("It has no sample left.")
    test_hypotheses(job, hypotheses, plan, goes_on = TRUE)
  })
  c(heard$value %||% failed_level(heard$error, hypotheses), heard["said"])
}

failed_level <- function(error, hypotheses) {
  list(causes = vapply(hypotheses, function(weights) conditionMessage(error), character(1)))
}
