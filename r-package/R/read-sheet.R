# Sample sheets: a header, and a row for each sample or lane.

SHEET_ADVICE <- paste(
  "That argument belongs to read_labels(), whose result can be the `labels`. For `sample_data`,",
  "pass a data frame, or save the table alone as a UTF-8 CSV file with its header on line 1."
)

# All columns of a sheet, for `sample_data`. It is turned if `samples` run across its header. A
# plain table stays text until its rows are matched, and says where they were as `rows`.
read_sample_sheet <- function(path, samples = NULL) {
  source <- open_source(path)
  table <- read_any_table(read_records(source), header_first = FALSE)
  if (!is.null(table$format)) {
    return(`row.names<-`(declared_sheet(table), make.unique(table$names[table$samples])))
  }
  held <- function(x) sum(samples %in% x)
  table <- as_sheet(table, function(x) held(x$names) > max(1, vapply(x$columns, held, numeric(1))))
  kept <- described_columns(table, roles = NULL)
  structure(metadata_frame(table$columns[kept], table$names[kept]), rows = table$rows)
}

# A table of text with a row for each sample, and none for totals.
as_sheet <- function(table, is_across) {
  table$columns <- fread_rows(table$rows, seq_along(table$names))
  cells <- do.call(cbind, table$columns)
  if (is_across(table)) {
    inform("The samples run across the sheet, so its rows were read as columns.")
    cells <- t(rbind(table$names, cells))
    table$names <- cells[1, ]
    cells <- cells[-1, , drop = FALSE]
    table$rows <- numbered_rows(nrow(cells), "column", 2, attr(table$rows, "sep"))
  }
  last <- Filter(nzchar, cells[nrow(cells), ])
  has_totals <- is_tally_row(sub(":$", "", last[1])) && sum(cells == last[1]) == 1 &&
    all(is_value(last[-1])) && nrow(cells) > 1
  if (has_totals) {
    inform("Skipped the totals on ", record_place(table$rows, nrow(cells)), ".")
    cells <- cells[-nrow(cells), , drop = FALSE]
  }
  table$columns <- unname(split(cells, col(cells)))
  table
}

# A label such as "1,2" is a number only in a column of nothing but numbers.
sheet_variable <- function(text, rows, dec = NULL, na = NULL) {
  text[text %in% na] <- ""
  typed_labels(text, style = number_style(text[all(is_value(text))], rows, dec))
}

declared_sheet <- function(table) {
  table$sample_data %||%
    refuse_file("This ", table$format, " file has no sample data. Use a sample sheet or CLS.")
}

# The readers' errors name their own arguments, which another function's caller cannot give.
with_argument_advice <- function(advice, reading, about = NULL) {
  tryCatch(reading, tellipsoid_file_error = function(e) {
    names_argument <- grepl("`(id|samples|annotation|sheet|skip|sep|dec|encoding|na)\\b", e$message)
    refuse_file(about, e$message, if (names_argument) " ", if (names_argument) advice)
  })
}
