#' Read an expression matrix from a file
#'
#' Reads CSV, TSV, xlsx, featureCounts, GCT 1.2 and 1.3, and GEO series matrix files, plain or
#' gzipped. The format is recognised by content, not by the file's name. Where a file can be read
#' in two ways, the function stops and names the argument that settles it.
#'
#' @section Plain tables and workbooks:
#' Genes are in rows, below a header of sample names. The first column holds the gene IDs. Of the
#' others, a column is annotation if it holds no numbers, or if its heading is a usual one for
#' annotation, such as `Length`, `Entrez_ID` or `logFC`. The rest are samples. A message lists the
#' annotation, and any title or comment lines that were skipped. **Numeric annotation under an
#' unusual heading, next to the samples, cannot be told from a sample**: name it in `annotation`.
#'
#' Empty cells, `NA`, `NaN`, `N/A`, `null`, `None`, `-`, `.` and spreadsheet errors such as
#' `#DIV/0!` are missing values. Any other text in a sample is an error, and so is a row with too
#' few or too many fields. Gene names that a spreadsheet turned into dates get a warning and are
#' not repaired.
#'
#' @section Size limit:
#' A file may hold 2 billion values and unpack to 16 GB. It is read into memory whole.
#'
#' @param path The name of a file on disk. It is never run as a command or fetched as a URL.
#' @param id The column of gene IDs, by name or position, or `FALSE` if there is none. By default
#'   the first column; if that holds row numbers, values or mostly repeats, one headed like an ID.
#' @param samples The sample columns, by name or position. All others become annotation.
#' @param annotation Columns that are not samples, by name or position, beside those recognised.
#' @param sheet The sheet of a workbook, by name or position. Needed if several have content.
#' @param skip The number of lines above the header, if it is not found by itself.
#' @param sep The field separator: `"\t"`, `","`, `";"`, `"|"` or `" "`. Detected by default.
#' @param dec The decimal mark, `"."` or `","`. Detected by default. When it is given, the other
#'   mark may separate thousands.
#' @param encoding The encoding of a file without a byte-order mark. By default UTF-8, or else
#'   Windows-1252.
#'
#' @return A numeric matrix with genes in rows. Row and column names are as in the file, repeated
#'   and empty ones included. Its attributes, which subsetting drops, are:
#'   * `annotation`: a data frame with a row per gene, if the file has annotation.
#'   * `sample_data`: a data frame with a row per sample, if a GEO or GCT 1.3 file has any. The
#'     `labels` of [tellipsoid()] may name one of its columns.
#'   * `format`: the format that was recognised.
#' @seealso [read_labels()]
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c(
#'   "Liver study",
#'   "Gene;Symbol;Length;wt1;wt2;ko1;ko2",
#'   "0017;Actb;1852;7,25;7,5;9,1;8,75",
#'   "0342;Gapdh;1254;11,5;NA;11,25;11,4"
#' ), path)
#'
#' X <- read_expression(path)
#' X[, ]
#' attr(X, "annotation")
#'
#' read_expression(path, id = "Symbol", samples = c("wt1", "ko1"))[, ]
#' unlink(path)
#' @export
read_expression <- function(path, id = NULL, samples = NULL, annotation = NULL, sheet = NULL,
                            skip = NULL, sep = NULL, dec = NULL, encoding = NULL) {
  validate_read_arguments(
    id = id, samples = samples, sheet = sheet, skip = skip, sep = sep, dec = dec,
    encoding = encoding
  )
  records <- read_records(path, sheet, encoding, sep, skip)
  if (is_cls_file(records)) {
    refuse_file("This is a CLS file, which holds labels. Read it with read_labels().")
  }
  table <- read_any_table(records, header_first = !is.null(skip))
  refuse_over_limit(as.double(nrow(table$rows)) * length(table$names), reader_max_values, "values")
  if (is.null(table$format)) {
    parts <- read_table_expression(table, id, samples, annotation, dec)
  } else {
    refuse_unused_arguments(table$format, id = id, samples = samples, annotation = annotation)
    parts <- read_declared_expression(table, dec)
  }
  report_expression_parts(parts)
  assemble_expression(parts)
}

# GCT and GEO tables also declare their `format`, sample `columns` and `sample_data`.
read_any_table <- function(records, header_first) {
  if (!is.na(gct_version_record(records))) {
    gct_to_table(records)
  } else if (is_geo_series(records)) {
    geo_to_table(records)
  } else {
    records_to_table(records, header_first)
  }
}

read_declared_expression <- function(table, dec) {
  described <- setdiff(seq_along(table$names), table$columns)
  text <- record_text_columns(table$rows, described)
  found <- read_sample_columns(table, table$columns, dec)
  annotation <- lapply(text[-1], typed_metadata, reader_gct_missing, found$style)
  list(
    values = found$values, genes = text[[1]],
    samples = table$names[table$columns], rows = table$rows,
    annotation = metadata_frame(annotation, table$names[described[-1]]),
    sample_data = table$sample_data, format = table$format
  )
}

report_expression_parts <- function(parts) {
  if (nrow(parts$rows) == 0) {
    warn(
      "The file describes ", counted(length(parts$samples), "sample"), " but holds no values.",
      if (startsWith(parts$format, "GEO")) {
        " GEO keeps those of most sequencing studies in the series' supplementary files."
      },
      class = "tellipsoid_no_values"
    )
  }
  if (!is.null(parts$annotation)) {
    inform(
      "Read ", counted(nrow(parts$rows), "gene"), " and ", counted(length(parts$samples), "sample"),
      ". Taken as annotation: ", enumerate(quoted(names(parts$annotation)), most = Inf), "."
    )
  }
  warn_of_dates_as_genes(parts$genes, parts$annotation, parts$rows)
  warn_of_summary_rows(parts$genes, parts$rows)
  report_valueless_rows(parts$values, parts$rows)
}

assemble_expression <- function(parts) {
  X <- matrix(NA_real_, nrow(parts$rows), length(parts$samples))
  for (j in seq_along(parts$values)) {
    # fread reads some spellings of a missing value as NaN.
    X[, j] <- replace(parts$values[[j]], is.na(parts$values[[j]]), NA)
  }
  dimnames(X) <- list(parts$genes, parts$samples)
  for (name in c("annotation", "sample_data", "format")) {
    attr(X, name) <- parts[[name]]
  }
  X
}
