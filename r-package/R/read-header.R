# From records to a table: the column `names`, and the squared `rows` below them.

# With `header_first`, the user has said where the header is and nothing is guessed.
records_to_table <- function(records, header_first = FALSE) {
  width <- table_width(records)
  at <- if (header_first) 1 else find_header_record(records, width)
  report_skipped_records(records[seq_len(at - 1), ], "above the header")
  header <- records[at, ]
  rows <- without_comment_records(records[-seq_len(at), ], width)
  if (nrow(rows) == 0) {
    refuse_file("There are no rows below the header on ", record_place(header), ".")
  }
  names <- complete_header(header, rows)
  list(names = names, rows = squared_records(rows, length(names)))
}

is_comment_text <- function(text) {
  grepl("^\\s*#", text, perl = TRUE, useBytes = TRUE)
}

table_width <- function(records) {
  widths <- records$width[!is_comment_text(records$text) & records$width > 1]
  if (length(widths) == 0) {
    refuse_file(
      "The file is not a table: ", record_place(records), " (", record_excerpt(records), ") and ",
      "the rest have one column. It needs names and values, or give the separator as `sep`."
    )
  }
  usual_width(widths)
}

# "#N/A" is a gene that a spreadsheet failed to look up, so # alone does not make a comment.
without_comment_records <- function(records, width) {
  marked <- which(is_comment_text(records$text))
  filled <- lengths(lapply(records$text[marked], record_fields))
  is_prose <- grepl("^\\s*#[#\\s]", records$text[marked], perl = TRUE)
  comments <- marked[is_prose | filled == 1 | records$width[marked] < width]
  report_skipped_records(records[comments, ], "starting with #")
  records[!seq_len(nrow(records)) %in% comments, ]
}

report_skipped_records <- function(records, why) {
  if (nrow(records) > 0) {
    all <- seq_len(nrow(records))
    shown <- paste0(record_place(records, all), " (", record_excerpt(records, all), ")")
    inform(
      "Skipped ", counted(nrow(records), attr(records, "unit")), " ", why, ": ",
      enumerate(shown, most = 3), "."
    )
  }
}

find_header_record <- function(records, width) {
  top <- lapply(utils::head(records$text, 1000), record_fields)
  filled <- vapply(top, function(fields) sum(nzchar(fields)), numeric(1))
  wide <- which(records$width[seq_along(top)] >= width - 1)
  # Spreadsheets pad a title to the table's width, but leave the cells empty.
  usual <- usual_width(filled)
  candidates <- wide[filled[wide] >= min(2, usual - 1) & filled[wide] >= usual / 2]
  if (length(candidates) == 0) {
    refuse_file("No header was found. Give the number of lines above it as `skip`.")
  }
  rows <- top[candidates]
  is_doubtful <- is_comment_text(records$text[candidates]) | lengths(rows) != width
  k <- 1
  while (k < length(rows) && is_doubtful[k] && is_surely_header(rows[[k + 1]], rows[-(1:(k + 1))])) {
    k <- k + 1
  }
  if (!could_be_header(rows[[k]], rows[-(1:k)])) {
    refuse_headless_table(records, candidates[k])
  }
  candidates[k]
}

# Data gives itself away by numbers, or by labels that come again further down their column.
resembles_data_row <- function(fields, below) {
  recurs <- function(j) fields[j] %in% vapply(below, `[`, character(1), j)
  cells <- which(nzchar(fields))
  cells <- cells[cells > 1]
  any(resembles_number(fields[cells])) || any(vapply(utils::head(cells, 20), recurs, logical(1)))
}

is_surely_header <- function(fields, below) {
  is_id_heading(fields[1]) ||
    (length(below) > 0 && !all(is_missing_number(fields[-1])) && !resembles_data_row(fields, below))
}

could_be_header <- function(fields, below) {
  if (length(below) == 0 || !nzchar(fields[1]) || is_surely_header(fields, below)) {
    return(TRUE)
  }
  is_short <- length(fields) == usual_width(lengths(below)) - 1
  is_word <- !resembles_number(fields) & !is_missing_number(fields)
  heads_numbers <- is_word & resembles_number(below[[1]][seq_along(fields)])
  is_short || any(heads_numbers[-1])
}

refuse_headless_table <- function(records, i) {
  refuse_file(
    "The table seems to have no header: ", record_place(records, i), " (",
    record_excerpt(records, i), ") looks like data",
    if (i > 1) paste0(", and ", record_place(records, i - 1), " has too few names"),
    ". Give every column a name or, if that is the header, pass `skip = ", records$line[i] - 1, "`."
  )
}

# write.table() gives the row names no heading, so its header is one field short. Trailing
# separators or a lost name look much the same, and mistaking them would shift every name.
complete_header <- function(header, rows) {
  names <- record_fields(header$text)
  preview <- lapply(rows$text[preview_positions(nrow(rows))], record_fields)
  n <- length(names)
  names_the_ids <- !nzchar(names[1]) || is_id_heading(names[1])
  if (mean(lengths(preview) > n) < 0.5) {
    is_padded <- usual_width(rows$width) > header$width
    if (is_padded && !names_the_ids) {
      return(short_or_padded_header(names, header, preview))
    }
    return(names)
  }
  column <- function(j) vapply(preview, `[`, character(1), j)
  has_second_id <- !any(resembles_number(column(2))) || is_row_numbering(column(1)[1:2])
  if (names_the_ids && !(nzchar(names[1]) && has_second_id)) {
    refuse_file(
      "The header on ", record_place(header), " has ", counted(n, "name"), " (",
      record_excerpt(header), "), but the rows have ", big(max(lengths(preview))),
      " fields. Give every column a name."
    )
  }
  c("", names)
}

short_or_padded_header <- function(names, header, preview) {
  if (!any(lengths(preview) > length(names))) {
    refuse_file(
      "The rows end in an empty field that the header on ", record_place(header), " lacks, so ",
      quoted(names[1]), " may head the first column or the second. Give every column a name."
    )
  }
  c("", names)
}

# What write.csv() and pandas put first when the rows have no names.
is_row_numbering <- function(cells) {
  any(vapply(0:1, function(from) identical(cells, as.character(seq_along(cells) - from)), NA))
}

# The column that names the rows: the first, unless it only numbers them.
default_id_column <- function(table) {
  if (nzchar(table$names[1]) || length(table$names) < 3) {
    return(1L)
  }
  cells <- record_text_columns(table$rows, 1:2)
  names_follow <- is_id_heading(table$names[2]) ||
    (!anyDuplicated(cells[[2]]) && !any(resembles_number(cells[[2]]) | is_missing_number(cells[[2]])))
  if (names_follow && (is_row_numbering(cells[[1]]) || !any(nzchar(cells[[1]])))) 2L else 1L
}
