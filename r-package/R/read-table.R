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
  clash <- names[intersect(samples, c(id_column, annotation))]
  if (length(clash) > 0) {
    refuse_file("`samples` includes ", quoted(clash[1]), ", which holds IDs or annotation.")
  }
  found <- if (is.null(samples)) {
    find_sample_columns(table, id_column, annotation, dec)
  } else {
    read_sample_columns(table, samples, dec)
  }
  described <- setdiff(seq_along(names), c(id_column, found$columns))
  list(
    values = found$values, genes = ids, samples = names[found$columns], rows = table$rows,
    annotation = table_annotation(table, described, found$style), format = table_format(table)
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

read_sample_columns <- function(table, columns, dec) {
  style <- number_style(table$rows, columns, dec)
  values <- record_number_columns(table$rows, columns, style)
  for (k in which(vapply(values, is.character, logical(1)))) {
    refuse_text_in_sample(values[[k]], table$names[columns[k]], table$rows, style)
  }
  list(columns = columns, values = values, style = style)
}

find_sample_columns <- function(table, id_column, annotation, dec) {
  names <- table$names
  undeclared <- setdiff(seq_along(names), c(annotation, if (!nzchar(names[1])) 1))
  columns <- setdiff(undeclared[!is_annotation_heading(names[undeclared])], id_column)
  style <- number_style(table$rows, columns, dec)
  values <- record_number_columns(table$rows, columns, style)
  is_text <- vapply(values, is.character, logical(1))
  for (k in which(is_text)) {
    if (any(resembles_number(values[[k]]))) {
      remedy <- " If the column is not a sample, name it in `annotation`."
      refuse_text_in_sample(values[[k]], names[columns[k]], table$rows, style, remedy)
    }
  }
  is_blank <- !nzchar(names[columns]) & vapply(values, function(x) all(is.na(x)), logical(1))
  is_sample <- !is_text & !is_blank
  refuse_unclear_samples(names, columns[is_sample], setdiff(undeclared, columns[is_blank]))
  warn_of_odd_samples(values[is_sample], names[columns[is_sample]])
  list(columns = columns[is_sample], values = values[is_sample], style = style)
}

refuse_unclear_samples <- function(names, samples, undeclared) {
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
  between <- setdiff(intersect(undeclared, min(samples):max(samples)), samples)
  if (length(between) > 0) {
    refuse_file(
      "Column ", quoted(names[between[1]]), " is not a sample, but has numeric columns on ",
      "both sides: ", quoted(names[max(samples[samples < between[1]])]), " and ",
      quoted(names[min(samples[samples > between[1]])]), ". Say which columns are which, with ",
      "`samples` or `annotation`."
    )
  }
}

table_annotation <- function(table, columns, style) {
  cells <- record_text_columns(table$rows, columns)
  names <- table$names[columns]
  says_nothing <- function(x) !any(nzchar(x)) || is_row_numbering(x)
  kept <- nzchar(names) | !vapply(cells, says_nothing, logical(1))
  metadata_frame(lapply(cells[kept], typed_metadata, style = style), names[kept])
}

table_format <- function(table) {
  if (identical(table$names[1:6], c("Geneid", "Chr", "Start", "End", "Strand", "Length"))) {
    "featureCounts"
  } else if (attr(table$rows, "unit") == "row") {
    "xlsx"
  } else {
    switch(attr(table$rows, "sep"), "\t" = "TSV", "," = "CSV", ";" = "CSV", "text")
  }
}
