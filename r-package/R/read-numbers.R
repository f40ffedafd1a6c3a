# From cells to numbers: missing values, decimal marks and thousands separators.

reader_plain_style <- list(dec = ".", grouped = FALSE)
reader_spreadsheet_errors <- c("#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!")

# "None", "null" and "-" can be a treatment, a genotype and a strand, so text keeps them.
reader_missing_text <- c("", "NA", "N/A", "n/a", "<NA>", reader_spreadsheet_errors)
reader_missing_numbers <- c(
  reader_missing_text, "NaN", "null", "None", "missing", "n.a.", "-", "--", ".", "?", "\\N",
  "\u2013", "\u2014"
)

is_missing_number <- function(cells) {
  pattern <- paste0("^(?:", paste0("\\Q", reader_missing_numbers, "\\E", collapse = "|"), ")$")
  grepl(pattern, cells, ignore.case = TRUE, perl = TRUE)
}

# Generous on purpose: "<0.5" and "12%" mark a sample to be repaired, not annotation.
resembles_number <- function(cells) {
  pattern <- "^[-+\u2212<>=~$( ]*[.,]?\\d[\\d.,' \u00a0\u202f]*(?:[eE][-+]?\\d+)?[ %)*-]*$"
  grepl(pattern, cells, perl = TRUE)
}

# NA wherever a cell is not a number in the given style.
parse_number_cells <- function(cells, style = reader_plain_style) {
  other_mark <- if (style$dec == ".") "," else "."
  group <- paste0("[' \u00a0\u202f", if (style$grouped) other_mark, "]")
  whole <- paste0("(?:\\d+|[1-9]\\d{0,2}(?:", group, "\\d{3})+)")
  digits <- sprintf("(?:%s(?:[%s]\\d*)?|[%s]\\d+)", whole, style$dec, style$dec)
  pattern <- paste0("^[-+]?(?:", digits, "(?:e[-+]?\\d+)?|inf|infinity)$")
  cells <- sub("^\u2212", "-", cells, perl = TRUE)
  valid <- grepl(pattern, cells, ignore.case = TRUE, perl = TRUE)
  values <- rep(NA_real_, length(cells))
  values[valid] <- as.double(chartr(",", ".", gsub(group, "", cells[valid], perl = TRUE)))
  values
}

# The decimal mark, and whether the other mark may separate thousands. The second takes proof
# or the user's word, or a mistyped 1,234 among decimal points would be a thousand times too big.
number_style <- function(rows, columns, dec) {
  if (!is.null(dec)) {
    return(list(dec = dec, grouped = TRUE))
  }
  rows <- rows[preview_positions(nrow(rows), size = max(20, 2e5 %/% max(rows$width, 1))), ]
  cells <- as.character(unlist(record_text_columns(rows, columns)))
  fits <- function(dec) !is.na(parse_number_cells(cells, list(dec = dec, grouped = TRUE)))
  point <- fits(".")
  comma <- fits(",")
  if (all(point == comma)) {
    either <- point & grepl("[.,]", cells, perl = TRUE)
    return(list(dec = conventional_decimal_mark(cells, either, rows), grouped = FALSE))
  }
  dec <- if (sum(comma) > sum(point)) "," else "."
  proof <- if (dec == ".") "\\d,\\d{3}[.,]\\d" else "\\d[.]\\d{3}[.,]\\d"
  list(dec = dec, grouped = any(grepl(proof, cells[point | comma], perl = TRUE)))
}

# For files whose every mark is followed by three digits, and so could separate thousands.
conventional_decimal_mark <- function(cells, either, rows) {
  sep <- attr(rows, "sep")
  expected <- if (sep == ";") "," else "."
  # Counts are written as 987 and 1.234; three fixed decimals never leave a bare 987.
  like_counts <- sep != "," && any(grepl("^\\d{3}$", cells, perl = TRUE))
  doubtful <- which(either & (like_counts | !grepl(expected, cells, fixed = TRUE)))
  if (length(doubtful) > 0) {
    refuse_file(
      "The value ", quoted(cells[doubtful[1]]), " on ",
      record_place(rows, (doubtful[1] - 1) %% nrow(rows) + 1), " could hold a decimal mark or a ",
      "thousands separator. Give the file's decimal mark as `dec = \".\"` or `dec = \",\"`."
    )
  }
  expected
}

# Each column as doubles if every cell is a number or missing, and otherwise as text.
record_number_columns <- function(rows, columns, style) {
  cells <- fread_records(rows, columns, dec = style$dec, na.strings = c("", "NA", "null"))
  # Whatever fread took for text, dates or TRUE and FALSE gets a closer look.
  unsure <- !vapply(cells, is.numeric, logical(1))
  cells[unsure] <- lapply(record_text_columns(rows, columns[unsure]), function(text) {
    values <- parse_number_cells(text, style)
    if (all(is_missing_number(text[is.na(values)]))) values else text
  })
  cells
}

refuse_text_in_sample <- function(text, name, rows, style, remedy = NULL) {
  stray <- which(is.na(parse_number_cells(text, style)) & !is_missing_number(text))
  has_marks <- grepl("^-?\\d+[.,][\\d.,]+$", text[stray[1]], perl = TRUE)
  refuse_file(
    "Column ", quoted(name), " has ", quoted(text[stray[1]]), " on ", record_place(rows, stray[1]),
    ", which is not a number",
    if (length(stray) > 1) paste0(" (one of ", big(length(stray)), " such cells)"),
    ". Correct it, or write NA for a missing value.",
    if (has_marks) " If it is written as intended, give the file's decimal mark as `dec`.",
    remedy
  )
}

# Annotation and sample data: numbers if nothing is lost that way, as the zeros of "007" would be.
typed_metadata <- function(text, missing = reader_missing_text, style = reader_plain_style) {
  text[text %in% missing] <- NA
  values <- parse_number_cells(text, style)
  words <- text[is.na(values) & !is.na(text)]
  is_code <- grepl("^0\\d|^\\d{16}|^\\d+[eE]\\d", text, perl = TRUE)
  is_numeric <- any(is.finite(values)) && all(tolower(words) %in% c("nan", "null", "na", "."))
  if (is_numeric && !any(is_code)) values else text
}

# as.data.frame() would translate the names to the locale's encoding.
metadata_frame <- function(columns, names) {
  if (length(columns) > 0) {
    list2DF(stats::setNames(columns, make.unique(replace(names, !nzchar(names), "unnamed"))))
  }
}
