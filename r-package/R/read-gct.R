# GCT 1.2 and 1.3. Metadata may be numeric, so the counts on the second line decide the layout.

reader_gct_missing <- c("", "NA", "na", "-666", "-666.0")

# The position of "#1.2" or "#1.3", or NA in another format.
gct_version_record <- function(records) {
  grep("^\\s*#1[.,][23][\\s\x1f]*$", utils::head(records$text, 10), perl = TRUE)[1]
}

gct_to_table <- function(records) {
  at <- gct_version_record(records)
  report_records(records[seq_len(at - 1), ], "Skipped", "above the GCT version")
  version <- if (grepl("3", records$text[at], fixed = TRUE)) "1.3" else "1.2"
  if (nrow(records) < at + 2) {
    refuse_file("The GCT file is cut: it ends on ", record_place(records, nrow(records)), ".")
  }
  counts <- gct_counts(records[at + 1, ], version)
  claim <- paste0("The GCT counts on ", record_place(records, at + 1), " call for ")

  names <- record_fields(records$text[at + 2])
  width <- 1 + counts$annotation + counts$samples
  if (length(names) != width) {
    refuse_file(
      claim, counted(width, "column"), " (", counted(counts$samples, "sample"), "), but the ",
      "header on ", record_place(records, at + 2), " has ", big(length(names)), "."
    )
  }
  rows <- squared_records(without_comment_records(records[-seq_len(at + 2), ], width), width)
  is_gene <- seq_len(nrow(rows)) > counts$sample_data
  if (nrow(rows) != counts$genes + counts$sample_data) {
    refuse_file(
      claim, counted(counts$genes, "gene"), ", but there are ", big(sum(is_gene)), " up to the ",
      "end on ", record_place(records, nrow(records)), ". The file is cut, or the count is wrong."
    )
  }
  columns <- 1 + counts$annotation + seq_len(counts$samples)
  list(
    names = names, rows = rows[is_gene, ], samples = columns, format = paste("GCT", version),
    sample_data = gct_sample_data(rows[!is_gene, ], columns)
  )
}

gct_counts <- function(record, version) {
  fields <- unlist(strsplit(record_fields(record$text), "\\s+"))
  expected <- if (version == "1.2") 2 else 4
  if (length(fields) != expected || !all(grepl("^[0-9]+$", fields))) {
    refuse_file(
      "GCT ", version, " needs ", expected, " counts on ", record_place(record), ", which has ",
      record_excerpt(record), "."
    )
  }
  counts <- as.list(c(as.double(fields), if (version == "1.2") c(1, 0)))
  names(counts) <- c("genes", "samples", "annotation", "sample_data")
  refuse_over_limit(
    (counts$genes + counts$sample_data) * (counts$samples + counts$annotation),
    reader_max_values, "values"
  )
  counts
}

gct_sample_data <- function(rows, columns) {
  fields <- lapply(rows$text, record_fields)
  values <- lapply(fields, function(cells) typed_labels(cells[columns], reader_gct_missing))
  metadata_frame(values, vapply(fields, `[`, character(1), 1))
}
