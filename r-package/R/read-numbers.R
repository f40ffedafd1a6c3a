# From cells to numbers: missing values, decimal marks and thousands separators.

reader_plain_style <- list(dec = ".", grouped = FALSE, is_seen = FALSE)
reader_spreadsheet_errors <- c("#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!")

# "None", "null" and "-" can be a treatment, a genotype and a strand, so text keeps them.
reader_missing_text <- c("", "NA", "N/A", "n/a", "<NA>", reader_spreadsheet_errors)
reader_missing_numbers <- c(
  reader_missing_text, "NaN", "null", "None", "missing", "n.a.", "-", "--", ".", "?", "\\N",
  "\u2013", "\u2014"
)

is_missing_number <- function(cells, na = NULL) {
  pattern <- paste0("^(?:", paste0("\\Q", reader_missing_numbers, "\\E", collapse = "|"), ")$")
  grepl(pattern, cells, ignore.case = TRUE, perl = TRUE) | cells %in% na
}

# Generous on purpose: "<0.5" and "12%" mark a sample to be repaired, not annotation.
resembles_number <- function(cells) {
  pattern <- "^[-+\u2212<>=~$( ]*[.,]?\\d[\\d.,' \u00a0\u202f]*(?:[eE][-+]?\\d+)?[ %)*-]*$"
  grepl(pattern, cells, perl = TRUE)
}

is_number_cell <- function(cells, style) {
  other_mark <- if (style$dec == ".") "," else "."
  group <- paste0("[' \u00a0\u202f", if (style$grouped) other_mark, "]")
  whole <- paste0("(?:\\d+|[1-9]\\d{0,2}(?:", group, "\\d{3})+)")
  digits <- sprintf("(?:%s(?:[%s]\\d*)?|[%s]\\d+)", whole, style$dec, style$dec)
  pattern <- paste0("^[-+\u2212]?(?:", digits, "(?:e[-+]?\\d+)?|inf|infinity)$")
  grepl(pattern, cells, ignore.case = TRUE, perl = TRUE)
}

# NA wherever a cell is not a number in the given style.
parse_number_cells <- function(cells, style = reader_plain_style) {
  valid <- is_number_cell(cells, style)
  bare <- gsub(paste0("[^-+\u2212\\w", style$dec, "]"), "", cells[valid], perl = TRUE)
  bare <- sub(",", ".", sub("\u2212", "-", bare, fixed = TRUE), fixed = TRUE)
  replace(rep(NA_real_, length(cells)), valid, as.double(bare))
}

# The decimal mark, and whether the other mark may separate thousands. The second takes proof
# or the user's word, or a mistyped 1,234 among decimal points would be a thousand times too big.
number_style <- function(columns, rows, dec) {
  if (!is.null(dec)) {
    return(list(dec = dec, grouped = TRUE, is_seen = TRUE))
  }
  cells <- unique(as.character(unlist(columns)))
  marked <- grep("[.,]", cells, perl = TRUE, value = TRUE)
  point <- is_number_cell(marked, list(dec = ".", grouped = TRUE))
  comma <- is_number_cell(marked, list(dec = ",", grouped = TRUE))
  if (any(point != comma)) {
    dec <- if (sum(comma) > sum(point)) "," else "."
    proof <- if (dec == ".") "\\d,\\d{3}[.,]\\d" else "\\d[.]\\d{3}[.,]\\d"
    is_proven <- any(grepl(proof, marked[point | comma], perl = TRUE))
    return(list(dec = dec, grouped = is_proven, is_seen = TRUE))
  }
  # Every mark is followed by three digits, and so could separate thousands. Counts are written as
  # 987 and 1.234; three fixed decimals never leave a bare 987.
  dec <- if (identical(attr(rows, "sep"), ";")) "," else "."
  like_counts <- !identical(attr(rows, "sep"), ",") && any(grepl("^\\d{3}$", cells, perl = TRUE))
  doubtful <- marked[point & (like_counts | !grepl(dec, marked, fixed = TRUE))]
  if (length(doubtful) > 0) {
    refuse_file(
      "The value ", quoted(doubtful[1]), " on ",
      record_place(rows, (match(doubtful[1], unlist(columns)) - 1) %% nrow(rows) + 1),
      " could hold a decimal mark or a thousands separator. Give the decimal mark as ",
      "`dec = \".\"` or `dec = \",\"`."
    )
  }
  list(dec = dec, grouped = FALSE, is_seen = any(point))
}

# Annotation and sample data: numbers if nothing is lost that way, as the zeros of "007" would be.
typed_metadata <- function(text, missing = reader_missing_text, style = reader_plain_style) {
  if (is.numeric(text)) {
    return(text)
  }
  text[text %in% c(missing, style$na)] <- NA
  values <- parse_number_cells(text, style)
  words <- text[is.na(values) & !is.na(text)]
  is_code <- grepl("^0\\d|^\\d{16}|^\\d+[eE]\\d", text, perl = TRUE)
  is_numeric <- any(is.finite(values)) && all(tolower(words) %in% c("nan", "null", "na", "."))
  if (is_numeric && !any(is_code)) values else text
}

# Clones 2.1 and 2.10 are one number, but two labels.
typed_labels <- function(text, missing = reader_missing_text, style = reader_plain_style) {
  values <- typed_metadata(text, missing, style)
  text[is.na(values)] <- NA
  if (length(unique(values)) < length(unique(text))) text else values
}

# as.data.frame() would translate the names to the locale's encoding.
metadata_frame <- function(columns, names) {
  if (length(columns) > 0) {
    list2DF(stats::setNames(columns, make.unique(replace(names, !nzchar(names), "unnamed"))))
  }
}
