# Each per-sample argument becomes a "variable", in the order of the matrix's columns:
#
#   argument  the argument that it came from
#   value     a vector, or a matrix with one row a sample
#   order     where each sample stood in the argument, or NULL if it had no names

as_variable <- function(x, name, expression) {
  if (is.data.frame(x)) x <- as.data.frame(x)
  if (is.character(x) && length(x) == 1) {
    named_variables(x, name, expression)[[1]]
  } else if (length(dim(x)) == 2 && ncol(x) == 1) {
    column_variables(x, name, expression)[[1]]
  } else if (is.atomic(x) && !is.null(x) && length(dim(x)) < 2) {
    agree <- function(a, b) are_same(x[a], x[b])
    order <- sample_order(names(x), length(x), name, expression, agree)
    if (!is.null(order)) x <- typed_column(x, name, match(seq_along(x), order))
    list(argument = name, value = unname(x[order %||% seq_along(x)]), order = order)
  } else {
    abort_not_vector(x, name)
  }
}

named_variables <- function(wanted, name, expression) {
  lapply(sample_columns(wanted, name, expression), function(value) {
    if (!is.atomic(value) || NCOL(value) > 1) abort_not_vector(value, name)
    list(argument = name, value = unname(drop(value)), order = expression$columns)
  })
}

column_variables <- function(table, name, expression) {
  whole <- table_variable(table, name, expression)
  variables <- lapply(seq_len(ncol(table)), function(k) {
    value <- whole$value[, k, drop = TRUE]
    if (!is.atomic(value) || NCOL(value) > 1) abort_not_vector(value, name)
    list(argument = name, value = unname(drop(value)), order = whole$order)
  })
  stats::setNames(variables, colnames(table))
}

table_variable <- function(table, name, expression) {
  ids <- if (!is.data.frame(table) || .row_names_info(table) > 0) rownames(table)
  if (are_row_numbers(ids, expression$samples)) {
    if (!identical(ids, as.character(seq_along(ids))) && !is.null(expression$samples)) {
      inform("The row numbers of `", name, "` name no samples, so it is matched by position.")
    }
    ids <- NULL
  }
  cells <- function(rows) as.matrix(table)[rows, , drop = FALSE]
  agree <- function(a, b) rowSums(!are_same(cells(a), cells(b))) == 0
  order <- sample_order(ids, nrow(table), name, expression, agree)
  if (identical(ids, as.character(seq_along(ids))) && is.unsorted(order)) {
    refuse_samples(
      "The rows of `", name, "` are called 1, 2, 3, ... and so are the samples, in another order. ",
      "Give the rows the samples' names, and call the samples something other than numbers."
    )
  }
  list(argument = name, value = table[order %||% TRUE, , drop = FALSE], order = order)
}

abort_not_vector <- function(x, name) {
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

sample_order <- function(ids, count, name, expression, agree) {
  samples <- expression$samples
  if (is.null(ids) || is.null(samples)) {
    check_sample_count(count, name, expression)
    if (!is.null(ids)) {
      inform("`X` has no column names, so `", name, "` is matched by position and not by name.")
    }
    return(NULL)
  }
  if (identical(ids, samples)) {
    return(seq_len(count))
  }
  named <- ids_as_samples(ids, samples)
  if (is.null(named)) {
    abort_unmatched(ids, name, expression, "remove the names to match by position.")
  }
  rows_of_samples(ids, named, samples, name, agree)
}

check_sample_count <- function(count, name, expression) {
  samples <- length(expression$columns)
  if (count == samples) {
    return(invisible())
  }
  if (count == length(expression$genes)) {
    abort_transposed(name)
  }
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
