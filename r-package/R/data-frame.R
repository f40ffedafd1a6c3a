# A data frame's columns get their roles by the same rules as a file's.

unpack_data_frame <- function(X, name = "X") {
  advice <- "Give that to read_expression(), which takes a data frame too, and pass on its result."
  parts <- with_argument_advice(advice, data_frame_parts(X), about = paste0("In `", name, "`: "))
  report_annotation(parts, paste0(" in `", name, "`"))
  parts$values <- list2DF(stats::setNames(parts$values, parts$samples), nrow(X))
  parts
}

data_frame_parts <- function(X, id = NULL, samples = NULL, annotation = NULL, dec = NULL,
                             na = NULL) {
  if (any(dim(X) == 0)) refuse_file("The data frame is empty: it has no rows or no columns.")
  names <- names(X) %||% character(ncol(X))
  names[is.na(names)] <- ""
  given <- locate_columns(names, id, samples, annotation)
  columns <- unname(Map(plain_column, as.list(X), names))
  if (is_numbering_column(names[1], columns[[1]]) && nrow(X) > 2) names[1] <- ""
  table <- list(
    names = names, columns = lapply(columns, numbers_or_text), rows = numbered_rows(nrow(X), "row"),
    row_names = if (.row_names_info(X) > 0 && is.character(attr(X, "row.names"))) rownames(X)
  )
  text <- Filter(is.character, table$columns[setdiff(candidate_columns(names, given), 1)])
  table$style <- c(number_style(text, table$rows, dec), list(na = na))
  roles <- column_roles(table, given)
  described <- described_columns(table, roles)
  list(
    values = roles$values, samples = names[roles$samples], rows = table$rows,
    genes = if (length(roles$id) > 0) {
      as_id_text(columns[[roles$id]])
    } else if (.row_names_info(X) > 0) {
      rownames(X)
    },
    annotation = metadata_frame(columns[described], names[described]),
    sample_data = as_side_table(attributes(X)$sample_data, length(roles$samples), "sample data"),
    format = "data frame"
  )
}

plain_column <- function(column, name) {
  if (length(dim(column)) > 1 && (ncol(column) > 1 || is.data.frame(column))) {
    refuse_file(
      "Column ", quoted(name), " holds a whole table. Spread it with do.call(data.frame, X)."
    )
  }
  plain_cells(drop(column))
}

numbers_or_text <- function(column) {
  if (is.numeric(column)) {
    return(if (is.object(column)) as.double(column) else column)
  }
  text <- trim_cells(valid_text(column))
  replace(text, is.na(text), "")
}

# fread and databases keep 64-bit integers in the bits of doubles, which read as 5e-317 unless bit64
# is loaded. Those that a double cannot hold, being IDs, become text.
integer64_values <- function(column) {
  bytes <- writeBin(as.vector(unclass(column)), raw(), endian = "little")
  words <- readBin(bytes, "integer", 4 * length(column), 2, signed = FALSE, endian = "little")
  dim(words) <- c(4, length(column))
  high <- words[3, ] + 2^16 * words[4, ] - 2^32 * (words[4, ] >= 2^15)
  low <- words[1, ] + 2^16 * words[2, ]
  values <- replace(2^32 * high + low, high == -2^31 & low == 0, NA)
  if (!any(abs(values) >= 2^53, na.rm = TRUE)) {
    return(values)
  }
  require_package("bit64", "for integers of 16 digits or more")
  as.character(column)
}

# as.character() would write the ID 100000 as "1e+05".
as_id_text <- function(x) {
  if (!is.double(x) || is.object(x)) {
    return(as.character(x))
  }
  replace(sprintf(if (is_whole(x)) "%.0f" else "%.15g", x), is.na(x), NA)
}

is_plain_column <- function(x) is.atomic(x) && is.null(dim(x))
