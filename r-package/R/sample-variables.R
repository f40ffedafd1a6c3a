# Each per-sample argument becomes a "variable", in the order of the matrix's columns:
#
#   argument  the argument that it came from
#   value     a vector, or a matrix with one row a sample
#   order     where each sample stood in the argument, or NULL if it had no names

as_variable <- function(x, name, expression) {
  if (is.character(x) && length(x) == 1) {
    return(named_variables(x, name, expression)[[1]])
  }
  if (length(dim(x)) == 2 && ncol(x) == 1) {
    return(column_variables(if (is.data.frame(x)) as.data.frame(x) else x, name, expression)[[1]])
  }
  order <- sample_order(names(check_vector(x, name)), x, name, expression)
  if (!is.null(order)) x <- typed_column(x, name, match(seq_along(x), order))[order]
  vector_variable(x[TRUE], name, order)
}

named_variables <- function(wanted, name, expression) {
  lapply(sample_columns(wanted, name, expression), vector_variable, name, expression$columns)
}

column_variables <- function(table, name, expression) {
  whole <- table_variable(table, name, expression)
  columns <- lapply(seq_len(ncol(table)), function(k) whole$value[, k, drop = TRUE])
  stats::setNames(lapply(columns, vector_variable, name, whole$order), colnames(table))
}

vector_variable <- function(value, name, order) {
  list(argument = name, value = unname(drop(check_vector(value, name))), order = order)
}

table_variable <- function(table, name, expression) {
  ids <- if (!is.data.frame(table) || .row_names_info(table) > 0) rownames(table)
  if (are_row_numbers(ids, expression$samples)) {
    if (!identical(ids, as.character(seq_along(ids))) && !is.null(expression$samples)) {
      inform("The row numbers of `", name, "` name no samples, so it is matched by position.")
    }
    ids <- NULL
  }
  order <- sample_order(ids, table, name, expression)
  if (identical(ids, as.character(seq_along(ids))) && is.unsorted(order)) {
    refuse_samples(
      "The rows of `", name, "` are called 1, 2, 3, ... and so are the samples, in another order. ",
      "Give the rows the samples' names, and call the samples something other than numbers."
    )
  }
  list(argument = name, value = table[order %||% TRUE, , drop = FALSE], order = order)
}

check_vector <- function(x, name) {
  if (is.atomic(x) && !is.null(x) && length(x) == NROW(x)) {
    return(x)
  }
  refuse_samples(
    "`", name, "` must be a vector with one value for each sample, or name a column of the ",
    "sample data, not ", describe_value(x), ".",
    if (is.matrix(x) && name == "labels") " Pass a design matrix as `design = `.",
    if (inherits(x, "Rle")) " Convert it with as.vector()."
  )
}

# model.matrix() and subsetting leave row numbers behind. Numbers that recur in the sample names,
# as 101 does in "X101", are IDs instead, and must match unless they are in the same order anyway.
are_row_numbers <- function(ids, samples) {
  if (is.null(ids) || !all(grepl("^[0-9]+$", ids)) || all(ids %in% samples)) {
    return(FALSE)
  }
  numbers <- as.double(ids)
  in_samples <- as.double(gsub("[^0-9]", "", samples))
  all(numbers == seq_along(ids)) || identical(numbers, in_samples) ||
    mean(numbers %in% in_samples) < 0.5
}

# The first place of each sample among the `ids` of some `values`, or NULL to match by position.
sample_order <- function(ids, values, name, expression) {
  samples <- expression$samples
  if (is.null(ids) || is.null(samples)) {
    check_sample_count(NROW(values), name, expression, has_names = !is.null(ids))
    return(NULL)
  }
  if (identical(ids, samples)) {
    return(seq_along(ids))
  }
  named <- ids_as_samples(ids, samples) %||%
    abort_unmatched(ids, name, expression, "remove the names to match by position.")
  keys <- if (anyDuplicated(named)) row_keys(values) else named
  disputed <- enumerate(quoted(ids[match(disputed_samples(keys, named), named)]))
  if (nzchar(disputed)) {
    refuse_samples("`", name, "` gives different values for ", disputed, ". Give each sample one.")
  }
  report_matching(ids, named, name)
  match(samples, named)
}

check_sample_count <- function(count, name, expression, has_names = FALSE) {
  samples <- length(expression$columns)
  if (count == samples) {
    if (has_names) inform("`X` has no column names, so `", name, "` is matched by position.")
    return(invisible())
  }
  if (count == length(expression$genes)) abort_transposed(name)
  refuse_samples(
    "`", name, "` has ", counted(count, "value"), ", but `X` has ", counted(samples, "sample"),
    " (columns). Give one for each sample.",
    if (is.data.frame(expression$values) && count == samples - 1) {
      " If the first column holds gene IDs, convert it with as.character()."
    } else if (is.data.frame(expression$values) && count == samples + 1) {
      " A first column with any text in it is taken as gene IDs."
    } else if (name == "design" && count < samples) {
      " model.matrix() drops the samples that have an NA, so drop them from `X` too."
    }
  )
}
