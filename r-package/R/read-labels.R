#' Read the samples' labels from a file
#'
#' Reads one column of a sample sheet (CSV, TSV or xlsx), a CLS file, or one column of the sample
#' data in a GEO series matrix or GCT 1.3 file, plain or gzipped. Encodings, separators, titles and
#' comments are handled as in [read_expression()].
#'
#' A sample sheet has a header and a row per sample. Its labels are named by sample, so
#' [tellipsoid()] matches them to the matrix's columns whatever their order. A CLS file has no
#' sample names, so its labels must be in the order of the columns.
#'
#' @inheritParams read_expression
#' @param column The column of labels, by name or position. Needed if there is more than one.
#' @param id The sample sheet's column of sample names, by name or position. By default the first
#'   column; if that holds numbers or mostly repeats, one headed like `sample` or `id`.
#' @param cls_coding How the labels of a CLS file map to its class names. With `"index"`, 0 is the
#'   first name, as in GenePattern. With `"order"`, the first label met is the first name, as in
#'   GSEA. Needed only if the two disagree, as they do on `1 1 0 0`.
#'
#' @return For a CLS file, a factor with levels in the file's order, or numbers if the file is
#'   continuous. Otherwise a vector named by sample: numeric if the column is, and else character.
#'   Empty cells, `NA` and `N/A` are missing; `None` and `null` are labels like any other.
#' @seealso [read_expression()]
#' @examples
#' path <- tempfile()
#' writeLines(c("sample,genotype,age", "ko1,KO,12", "wt1,WT,11", "wt2,WT,14", "ko2,KO,9"), path)
#' read_labels(path, "genotype")
#' read_labels(path, "age")
#'
#' writeLines(c("4 2 1", "# normal tumour", "0 0 1 1"), path)
#' read_labels(path)
#' unlink(path)
#' @export
read_labels <- function(path, column = NULL, id = NULL, sheet = NULL, skip = NULL, sep = NULL,
                        dec = NULL, encoding = NULL, cls_coding = NULL) {
  validate_read_arguments(
    column = column, id = id, sheet = sheet, skip = skip, sep = sep, dec = dec,
    encoding = encoding, cls_coding = cls_coding
  )
  records <- read_records(path, sheet, encoding, sep, skip)
  if (is_cls_file(records)) {
    refuse_unused_arguments("CLS", id = id)
    return(read_cls_labels(records, column, cls_coding))
  }
  table <- read_any_table(records, header_first = !is.null(skip))
  if (is.null(table$format)) {
    labels <- read_sheet_labels(table, column, id, dec)
  } else {
    refuse_unused_arguments(table$format, id = id)
    labels <- read_declared_labels(table, column)
  }
  if (is.character(labels)) {
    warn_of_label_spellings(labels)
    warn_of_text_among_numbers(labels)
  }
  labels
}

choose_label_column <- function(column, names, candidates = seq_along(names)) {
  if (!is.null(column)) {
    return(locate_names(column, names, "column"))
  }
  if (length(candidates) == 0) {
    refuse_file("The file has no column of labels.")
  }
  if (length(candidates) > 1) {
    refuse_file(
      "The file has several columns that could be the labels: ",
      enumerate(quoted(names[candidates]), most = 30), ". Choose one with `column`."
    )
  }
  candidates
}

read_declared_labels <- function(table, column) {
  if (is.null(table$sample_data)) {
    refuse_file("This ", table$format, " file has no sample data. Use a sample sheet or CLS.")
  }
  labels <- table$sample_data[[choose_label_column(column, names(table$sample_data))]]
  stats::setNames(labels, table$names[table$columns])
}

read_sheet_labels <- function(table, column, id, dec) {
  id <- if (is.null(id)) default_id_column(table) else locate_names(id, table$names, "id")
  column <- choose_label_column(column, table$names, setdiff(which(nzchar(table$names)), id))
  samples <- record_text_columns(table$rows, id)[[1]]
  refuse_unusable_sample_names(samples, table$rows)
  text <- record_text_columns(table$rows, column)[[1]]
  # A label such as "1,2" is a number only in a column of nothing but numbers.
  is_numeric <- all(resembles_number(text) | is_missing_number(text))
  style <- if (is_numeric) number_style(table$rows, column, dec) else reader_plain_style
  stats::setNames(typed_metadata(text, style = style), samples)
}

refuse_unusable_sample_names <- function(samples, rows) {
  bad <- which(!nzchar(samples) | duplicated(samples))[1]
  if (!is.na(bad)) {
    refuse_file(
      "The sample name on ", record_place(rows, bad), " is ",
      if (nzchar(samples[bad])) paste("a repeat of", quoted(samples[bad])) else "empty",
      ". Give each sample one row, or name the column of sample names with `id`."
    )
  }
}
