# From lines to records: a data frame of `text`, `line` and `width` (the number of fields).
# A record has its quotes resolved, and one fixed separator.

reader_sep <- "\x1f"
reader_separators <- c("\t", ";", ",", "|")
reader_in_quotes <- "(?:[^\"]++|\"\")*+"

read_records <- function(source, sep = NULL, skip = NULL, at = NULL) {
  lines <- source[["lines"]] %||% source_lines(source, at)
  records <- data.frame(text = lines, line = at %||% seq_along(lines))
  records <- records[records$line > max(skip, 0), ]
  sep <- c(source$sep, sep, guess_separator(records$text))[1]
  if (sep == " ") records$text <- trimws(records$text)
  records <- join_quoted_lines(records, sep)
  records$text <- resolve_quotes(records$text, sep)
  records <- records[grepl("[^\\s\x1f\x1a]", records$text, perl = TRUE, useBytes = TRUE), ]
  if (nrow(records) == 0) refuse_file("The file is empty", if (!is.null(skip)) " after `skip`", ".")
  records$text <- gsub("[\r\n]+", " ", records$text, perl = TRUE)
  records$width <- count_fields(records$text)
  structure(records, unit = source$unit, sep = sep)
}

numbered_rows <- function(n, unit, from = 1, sep = NULL) {
  structure(data.frame(line = from - 1 + seq_len(n)), unit = unit, sep = sep)
}

# "line 12", or "row 12" in a workbook
record_place <- function(records, i = 1) {
  paste(attr(records, "unit"), big(records$line[i]))
}

record_excerpt <- function(records, i = 1) {
  text <- trimws(gsub(reader_sep, " ", records$text[i], fixed = TRUE))
  quoted(ifelse(nchar(text) > 50, paste0(substr(text, 1, 47), "..."), text))
}

# The first rows, and as many again spread over the rest.
preview_positions <- function(n, size = 100) {
  sort(unique(c(seq_len(min(n, size)), round(seq(1, n, length.out = min(n, size))))))
}

# A tie goes to the wider records, since titles and notes are narrow.
usual_width <- function(widths) {
  counts <- tabulate(widths)
  max(which(counts == max(counts)))
}

# The separator that splits most lines alike. The comma loses ties, being a decimal mark too.
guess_separator <- function(lines) {
  lines <- lines[grepl("^\\s*[^#\\s]", lines, perl = TRUE, useBytes = TRUE)]
  lines <- lines[preview_positions(length(lines))]
  agreement <- vapply(reader_separators, function(sep) {
    widths <- count_fields(resolve_quotes(lines, sep))
    widths <- widths[widths > 1]
    sum(widths %in% (usual_width(widths) - 0:1))
  }, numeric(1))
  is_spaced <- mean(grepl("\\S +\\S", lines, perl = TRUE)) > 0.9
  if (isTRUE(is_spaced) && max(agreement) < length(lines) / 2) " " else names(which.max(agreement))
}

count_fields <- function(text, sep = reader_sep) {
  bare <- gsub(sep, "", text, fixed = TRUE, useBytes = TRUE)
  nchar(text, "bytes") - nchar(bare, "bytes") + 1L
}

# A quote counts only where it opens or closes a whole field; any other is part of the text.
quoted_field_pattern <- function(sep, closed = TRUE) {
  opening <- paste0("(?<![^", sep, "]) *\"(", reader_in_quotes, ")")
  paste0(opening, if (closed) paste0("\" *(?![^", sep, "])") else "$")
}

outside_quotes_pattern <- function(pattern, sep) {
  paste0(quoted_field_pattern(sep), "(*SKIP)(*FAIL)|", pattern)
}

resolve_quotes <- function(text, sep) {
  swap <- function(pattern, by, x) gsub(pattern, by, x, perl = TRUE, useBytes = TRUE)
  separator <- if (sep == " ") " +" else paste0("[", sep, "]")
  has_quote <- grepl("\"", text, fixed = TRUE, useBytes = TRUE)
  text[!has_quote] <- swap(separator, reader_sep, text[!has_quote])
  unquoted_separator <- if (sep == " ") {
    paste0("\"", reader_in_quotes, "\"(*SKIP)(*FAIL)|", separator)
  } else {
    outside_quotes_pattern(separator, sep)
  }
  quoting <- swap(unquoted_separator, reader_sep, text[has_quote])
  text[has_quote] <- swap("\"\"", "\"", swap(quoted_field_pattern(reader_sep), "\\1", quoting))
  Encoding(text) <- "UTF-8"
  text
}

# Joins the lines of each quoted field that holds line breaks.
join_quoted_lines <- function(records, sep) {
  matches <- function(pattern, x) grepl(pattern, x, perl = TRUE, useBytes = TRUE)
  left_open <- outside_quotes_pattern(quoted_field_pattern(sep, closed = FALSE), sep)
  text <- records$text
  quoting <- which(grepl("\"", text, fixed = TRUE, useBytes = TRUE))
  openers <- quoting[matches(left_open, text[quoting])]
  if (length(openers) == 0) {
    return(records)
  }
  widths <- count_fields(resolve_quotes(text, sep))
  is_whole_row <- widths > 1 & widths == usual_width(widths[nzchar(text)])
  kept <- rep(TRUE, length(text))
  for (first in openers) {
    span <- if (kept[first]) quoted_span(text, first, is_whole_row, sep, left_open)
    if (length(span) > 1) {
      records$text[first] <- paste(text[span], collapse = "\n")
      kept[span[-1]] <- FALSE
    }
  }
  records[kept, ]
}

# Two stray quotes must not swallow the genes between them, so a span that would cover two
# whole rows is no span.
quoted_span <- function(text, first, is_whole_row, sep, left_open) {
  closing <- paste0("^", reader_in_quotes, "(\" *(?![^", sep, "])|$)")
  for (last in first + seq_len(min(length(text) - first, 1000))) {
    if (sum(is_whole_row[first:last]) > 1 || !grepl(closing, text[last], perl = TRUE)) break
    if (!grepl(left_open, paste(text[first:last], collapse = "\n"), perl = TRUE)) {
      return(first:last)
    }
  }
  first
}

trim_cells <- function(cells) {
  gsub("^[\\s\u00a0\u200b\ufeff]+|[\\s\u00a0\u200b\ufeff]+$", "", cells, perl = TRUE)
}

# For the few records that are not part of a rectangle. Trailing empty fields are dropped.
record_fields <- function(text) {
  fields <- strsplit(text, reader_sep, fixed = TRUE)[[1]]
  if (grepl("[^!-~\x1f]", text, perl = TRUE, useBytes = TRUE)) fields <- trim_cells(fields)
  fields[seq_len(max(which(nzchar(fields)), 0))]
}

# Makes every record `width` fields wide. Only empty fields are ever removed, and none is added.
squared_records <- function(records, width) {
  long <- which(records$width > width)
  padding <- sprintf("(?:\x1f *){%d}$", records$width[long] - width)
  for (pattern in unique(padding)) {
    rows <- long[padding == pattern]
    records$text[rows] <- sub(pattern, "", records$text[rows], perl = TRUE)
  }
  records$width[long] <- count_fields(records$text[long])
  ragged <- which(records$width != width)
  if (length(ragged) > 0) {
    refuse_file(
      "The file is cut or ragged: ", record_place(records, ragged[1]), " has ",
      counted(records$width[ragged[1]], "field"), " where ", big(width), " are expected (",
      record_excerpt(records, ragged[1]), "). Repair it, or start it with \"# \" if it is a note."
    )
  }
  records
}
