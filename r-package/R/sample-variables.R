# Per-sample arguments, looked up in the sample data or put in the order of the matrix's columns.

as_sample_vector <- function(x, name, expression) {
  if (is.data.frame(x)) x <- as.data.frame(x)
  if (is.character(x) && length(x) == 1) {
    x <- sample_columns(x, name, expression)[[1]]
  } else if (length(dim(x)) == 2 && ncol(x) == 1) {
    x <- align_rows(x, name, expression)[, 1, drop = TRUE]
  } else if (is.atomic(x) && !is.null(x) && length(dim(x)) < 2) {
    x <- x[sample_order(names(x), length(x), name, expression)]
  } else {
    abort_not_vector(x, name)
  }
  unname(x)
}

abort_not_vector <- function(x, name) {
  abort(
    "`", name, "` must be a vector with one value for each sample, or name a column of the ",
    "sample data, not ", describe_value(x), ".",
    if (is.matrix(x) && name == "labels") " Pass a design matrix as `design = `.",
    if (inherits(x, "Rle")) " Convert it with as.vector()."
  )
}

sample_columns <- function(wanted, name, expression) {
  available <- names(expression$sample_data)
  unknown <- setdiff(wanted, available)
  if (length(unknown) > 0) {
    abort(
      "`", name, "` names ", enumerate(quoted(unknown)), ", but ",
      if (length(available) == 0) {
        "`X` has no sample data. Give one value for each sample."
      } else {
        paste0("the sample data has only ", enumerate(quoted(available), most = 30), ".")
      }
    )
  }
  as.list(expression$sample_data)[wanted]
}

align_rows <- function(table, name, expression) {
  ids <- if (!is.data.frame(table) || .row_names_info(table) > 0) rownames(table)
  if (are_row_numbers(ids, expression$samples)) {
    if (!identical(ids, as.character(seq_along(ids))) && !is.null(expression$samples)) {
      inform("The row numbers of `", name, "` name no samples, so it is matched by position.")
    }
    ids <- NULL
  }
  order <- sample_order(ids, nrow(table), name, expression)
  if (identical(ids, as.character(seq_along(ids))) && is.unsorted(order)) {
    abort(
      "The rows of `", name, "` are called 1, 2, 3, ... and so are the samples, in another order. ",
      "Put the rows in the order of the columns of `X`, and remove their names."
    )
  }
  table[order, , drop = FALSE]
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

sample_order <- function(ids, count, name, expression) {
  samples <- expression$samples
  if (!is.null(ids) && !is.null(samples) && !identical(ids, samples)) {
    return(match_samples(ids, name, expression))
  }
  check_sample_count(count, name, expression)
  if (!is.null(ids) && is.null(samples)) {
    inform("`X` has no column names, so `", name, "` is matched by position and not by name.")
  }
  seq_len(count)
}

match_samples <- function(ids, name, expression) {
  samples <- expression$samples
  if (!any(ids %in% samples) && all(ids %in% expression$genes)) {
    abort_transposed(name)
  }
  listed <- function(title, x) if (length(x) > 0) paste0("\n  ", title, enumerate(quoted(x), 10))
  problems <- c(
    listed("Only in `X`: ", setdiff(samples, ids)),
    listed(paste0("Only in `", name, "`: "), setdiff(ids, samples)),
    listed("Repeated: ", unique(c(ids[duplicated(ids)], samples[duplicated(samples)])))
  )
  if (length(problems) > 0) {
    abort(
      "The names of `", name, "` do not match the column names of `X`.",
      paste(problems, collapse = ""),
      "\nCorrect the names, or remove them to match by position."
    )
  }
  match(samples, ids)
}

check_sample_count <- function(count, name, expression) {
  samples <- length(expression$columns)
  if (count == samples) {
    return(invisible())
  }
  if (count == length(expression$genes)) {
    abort_transposed(name)
  }
  abort(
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

abort_transposed <- function(name) {
  abort(
    "`", name, "` matches the rows of `X`, not its columns, so `X` looks transposed. ",
    "Genes must be in rows: use t(X)."
  )
}
