# Plain tables, featureCounts among them: which column holds the IDs, which are samples, and
# which are annotation.

read_table_expression <- function(table, id, samples, annotation, dec) {
  names <- table$names
  samples <- locate_names(samples, names, "samples")
  annotation <- locate_names(annotation, names, "annotation")
  id_column <- if (is.null(id)) default_id_column(table) else locate_id_column(id, names)
  ids <- unlist(record_text_columns(table$rows, id_column))
  if (is.null(id)) {
    refuse_values_as_ids(ids, names[id_column])
  }
  # Row numbers to the left of the IDs are neither samples nor annotation.
  others <- setdiff(seq_along(names), c(id_column, if (is.null(id)) seq_len(id_column)))
  named_twice <- intersect(samples, c(id_column, annotation))
  if (length(named_twice) > 0) {
    refuse_file("`samples` includes the ID or annotation column ", quoted(names[named_twice[1]]), ".")
  }

  found <- if (is.null(samples)) {
    find_sample_columns(table, setdiff(others, annotation), dec)
  } else {
    list(columns = samples, values = sample_values(table, samples, dec))
  }
  list(
    values = found$values, genes = ids, samples = names[found$columns], rows = table$rows,
    annotation = table_annotation(table, setdiff(others, found$columns)),
    format = table_format(table)
  )
}

locate_id_column <- function(id, names) {
  if (isFALSE(id)) integer() else locate_names(id, names, "id")
}

# A matrix saved without row names would lose its first sample to the IDs.
refuse_values_as_ids <- function(ids, heading) {
  if (!nzchar(heading) || is_id_heading(heading)) {
    return(invisible())
  }
  present <- ids[!is_missing_number(ids)]
  if (all(resembles_number(present))) {
    refuse_file(
      "The first column, ", quoted(heading), ", holds numbers (", enumerate(utils::head(ids, 3)),
      ") that could be gene IDs or a sample. Name the column of IDs with `id`, or pass ",
      "`id = FALSE` if there is none."
    )
  }
}

sample_values <- function(table, columns, dec) {
  style <- number_style(table$rows, columns, dec)
  values <- record_number_columns(table$rows, columns, style)
  for (k in which(vapply(values, is.character, logical(1)))) {
    refuse_text_in_sample(values[[k]], table$names[columns[k]], table$rows, style)
  }
  values
}

find_sample_columns <- function(table, undecided, dec) {
  columns <- undecided[!is_annotation_heading(table$names[undecided])]
  style <- number_style(table$rows, columns, dec)
  values <- record_number_columns(table$rows, columns, style)
  is_text <- vapply(values, is.character, logical(1))
  for (k in which(is_text)) {
    if (any(resembles_number(values[[k]]))) {
      remedy <- " If the column is not a sample, name it in `annotation`."
      refuse_text_in_sample(values[[k]], table$names[columns[k]], table$rows, style, remedy)
    }
  }
  is_blank <- !nzchar(table$names[columns]) & vapply(values, function(x) all(is.na(x)), logical(1))
  is_sample <- !is_text & !is_blank
  refuse_unclear_samples(table$names, columns[is_sample], setdiff(undecided, columns[is_blank]))
  list(columns = columns[is_sample], values = values[is_sample])
}

refuse_unclear_samples <- function(names, samples, undecided) {
  if (length(samples) == 0) {
    refuse_file(
      "No sample was found among the columns ", enumerate(quoted(names)), ". Genes must be in ",
      "rows, with a column of numbers for each sample; `samples` can name those columns."
    )
  }
  unnamed <- samples[!nzchar(names[samples])]
  if (length(unnamed) > 0) {
    refuse_file(
      "Column ", unnamed[1], " holds numbers but has no name. Name it in the file, or choose the ",
      "columns with `samples`. If the header has two rows, `skip` the first."
    )
  }
  # Samples stand together. Numbers cut off from them may be annotation of an unknown kind.
  between <- setdiff(undecided[undecided > min(samples) & undecided < max(samples)], samples)
  if (length(between) > 0) {
    refuse_file(
      "Column ", quoted(names[between[1]]), " looks like annotation, but has numeric columns on ",
      "both sides: ", quoted(names[max(samples[samples < between[1]])]), " and ",
      quoted(names[min(samples[samples > between[1]])]), ". Say which columns are which, with ",
      "`samples` or `annotation`."
    )
  }
}

table_annotation <- function(table, columns) {
  cells <- record_text_columns(table$rows, columns)
  kept <- nzchar(table$names[columns]) | vapply(cells, function(x) any(nzchar(x)), logical(1))
  names <- table$names[columns[kept]]
  dec <- if (attr(table$rows, "sep") == ";") "," else "."
  metadata_frame(lapply(cells[kept], typed_metadata, dec = dec), names)
}

table_format <- function(table) {
  if (identical(table$names[1:6], c("Geneid", "Chr", "Start", "End", "Strand", "Length"))) {
    "featureCounts"
  } else if (attr(table$rows, "unit") == "row") {
    "xlsx"
  } else {
    switch(attr(table$rows, "sep"), "\t" = "TSV", "," = , ";" = "CSV", "text")
  }
}
