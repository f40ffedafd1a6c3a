# GEO series matrix files: "!Sample_" lines with a cell per sample, then the table. A GEO
# DataSet (GDS) has other markers, and annotation beside its samples.

is_geo_series <- function(records) {
  pattern <- "^\\s*(!(Series_|Sample_|series_matrix_)|\\^[A-Z]+ = )"
  any(grepl(pattern, utils::head(records$text, 10), perl = TRUE))
}

geo_to_table <- function(records) {
  is_dataset <- any(startsWith(records$text, "^DATASET"))
  marker <- if (is_dataset) "!dataset_table_" else "!series_matrix_table_"
  begin <- geo_marker(records, paste0(marker, "begin"))
  end <- geo_marker(records, paste0(marker, "end"))
  if (end < begin + 2) {
    refuse_file("The GEO table that begins on ", record_place(records, begin), " has no header.")
  }
  report_records(records[-seq_len(end), ], "Skipped", "after the table")
  names <- record_fields(records$text[begin + 1])
  rows <- without_comment_records(records[begin + 1 + seq_len(end - begin - 2), ], length(names))
  list(
    names = names, rows = squared_records(rows, length(names)),
    samples = if (is_dataset) grep("^GSM[0-9]+$", names) else seq_along(names)[-1],
    format = if (is_dataset) "GEO DataSet" else "GEO series matrix",
    sample_data = geo_sample_data(records[seq_len(begin - 1), ], names[-1])
  )
}

geo_marker <- function(records, marker) {
  at <- grep(paste0("^\\s*", marker), records$text, perl = TRUE, useBytes = TRUE)
  if (length(at) == 0) {
    refuse_file(
      "The GEO file is cut, or is neither a series matrix nor a DataSet: it ends on ",
      record_place(records, nrow(records)), " without ", marker, ". Fetch it again."
    )
  }
  if (length(at) > 1) {
    refuse_file("There is a second table on ", record_place(records, at[2]), ". Split the file.")
  }
  at
}

geo_sample_data <- function(records, samples) {
  wanted <- "^\\s*!Sample_(title|geo_accession|source_name|characteristics)"
  records <- records[grepl(wanted, records$text, ignore.case = TRUE, perl = TRUE), ]
  if (nrow(records) == 0) {
    return(NULL)
  }
  width <- max(length(samples) + 1, lengths(lapply(records$text, record_fields)))
  cells <- do.call(cbind, fread_rows(squared_records(records, width), seq_len(width)))
  keys <- sub("^!sample_", "", tolower(cells[, 1]))
  order <- geo_sample_order(cells[keys == "geo_accession", -1], samples, width - 1)
  geo_fields_by_tag(cells[, 1 + order, drop = FALSE], keys)
}

# GEO moves a sample's characteristics up when it lacks one, so the tag decides, not the line.
geo_fields_by_tag <- function(cells, keys) {
  is_tagged <- startsWith(keys, "characteristics") & grepl("^[^:]+:", cells)
  channel <- ifelse(endsWith(keys, "_ch2"), "_ch2", "")
  fields <- ifelse(is_tagged, paste0(trim_cells(sub(":.*", "", cells)), channel), keys)
  # A tag such as "title" must not merge with the field of that name.
  fields <- ifelse(is_tagged & fields %in% keys, paste0(fields, "_ch1"), fields)
  values <- ifelse(is_tagged, trim_cells(sub("^[^:]+:", "", cells)), cells)

  filled <- which(nzchar(values))
  names <- unique(fields[filled[order(row(cells)[filled])]])
  columns <- lapply(names, function(name) {
    at <- filled[fields[filled] == name]
    by_sample <- split(values[at], factor(col(cells)[at], seq_len(ncol(cells))))
    typed_labels(vapply(by_sample, paste, character(1), collapse = "; ", USE.NAMES = FALSE))
  })
  metadata_frame(columns, names)
}

# Someone may have moved or deleted columns of the table and left the lines above it alone.
geo_sample_order <- function(accessions, samples, described) {
  if (length(accessions) == 0 && described == length(samples)) {
    return(seq_along(samples))
  }
  order <- match(samples, accessions)
  if (anyNA(order)) {
    refuse_file(
      "The GEO table has columns that !Sample_geo_accession does not list: ",
      enumerate(quoted(samples[is.na(order)])), ". Restore their names, or save the table alone."
    )
  }
  order
}
