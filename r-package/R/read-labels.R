#' Read the samples' labels from a file
#'
#' Reads one column of a sample sheet (CSV, TSV or xlsx), a CLS file, or one column of the sample
#' data in a GEO series matrix or GCT 1.3 file, plain or gzipped. Encodings, separators, titles and
#' comments are handled as in [read_expression()].
#'
#' A sample sheet has a header and a row per sample, or several that agree. Its labels are named by
#' sample, so [tellipsoid()] matches them to the matrix's columns whatever their order. A CLS file
#' has no sample names, so its labels must be in the order of the columns.
#'
#' @inheritParams read_expression
#' @param path The name of a file on disk.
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
                        dec = NULL, encoding = NULL, cls_coding = NULL, na = NULL) {
  validate_read_arguments(
    column = column, id = id, sheet = sheet, skip = skip, sep = sep, dec = dec,
    encoding = encoding, cls_coding = cls_coding, na = na
  )
  source <- open_source(path, sheet, encoding)
  records <- read_records(source, sep, skip)
  if (is_cls_file(records)) {
    refuse_unused_arguments("CLS", id = id, na = na)
    return(read_cls_labels(records, column, cls_coding))
  }
  table <- read_any_table(records, header_first = !is.null(skip))
  if (is.null(table$format)) {
    is_across <- function(table) {
      found_in <- function(x) any(tolower(column) %in% tolower(x))
      is.character(column) && !found_in(table$names) && found_in(table$columns[[1]])
    }
    labels <- sheet_labels(as_sheet(table, is_across), column, id, dec, na)
  } else {
    refuse_unused_arguments(table$format, id = id, na = na)
    sheet <- declared_sheet(table)
    labels <- sheet[[choose_label_column(column, names(sheet))]]
    names(labels) <- table$names[table$samples]
  }
  if (is.character(labels)) warn_if_mistyped(labels, "label")
  labels
}

choose_label_column <- function(column, names, candidates = seq_along(names)) {
  if (is.null(column) && length(candidates) == 0) refuse_file("The file has no column of labels.")
  if (is.null(column) && length(candidates) > 1) {
    refuse_file(
      "The file has several columns that could be the labels: ",
      enumerate(quoted(names[candidates]), most = 30), ". Choose one with `column`."
    )
  }
  locate_names(column, names, "column") %||% candidates
}

# A sample may have a row for each lane, if they agree.
sheet_labels <- function(table, column, id, dec, na) {
  id <- locate_names(id, table$names, "id") %||% default_id_column(table)
  column <- choose_label_column(column, table$names, setdiff(which(nzchar(table$names)), id))
  samples <- table$columns[[id]]
  labels <- sheet_variable(table$columns[[column]], table$rows, dec, na)
  bad <- which(!nzchar(samples) | !are_same(labels, labels[match(samples, samples)]))[1]
  if (!is.na(bad)) {
    refuse_file(
      "The sample name on ", record_place(table$rows, bad), " is ",
      if (nzchar(samples[bad])) paste("a repeat of", quoted(samples[bad])) else "empty",
      if (nzchar(samples[bad])) " with another label",
      ". Correct the row, or name the column of sample names with `id`."
    )
  }
  stats::setNames(labels, samples)[!duplicated(samples)]
}
