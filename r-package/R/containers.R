# Each container becomes a list of values, genes, samples, annotation and sample data.

unpack_container <- function(X, assay) {
  if (inherits(X, "SummarizedExperiment")) {
    return(unpack_summarized_experiment(X, assay))
  }
  if (inherits(X, "ExpressionSet")) {
    return(unpack_expression_set(X, assay))
  }
  if (!is.null(assay)) {
    abort("`assay` applies to a SummarizedExperiment or an ExpressionSet only. Leave it out.")
  }
  if (inherits(X, "DGEList")) {
    unpack_dge_list(X)
  } else if (inherits(X, c("EList", "EListRaw"))) {
    unpack_e_list(X)
  } else if (is.data.frame(X)) {
    unpack_data_frame(X)
  } else if (inherits(X, "DataFrame")) {
    unpack_data_frame(as.data.frame(X, optional = TRUE))
  } else {
    unpack_matrix(X, attr(X, "annotation", exact = TRUE), attr(X, "sample_data", exact = TRUE))
  }
}

unpack_matrix <- function(values, annotation = NULL, sample_data = NULL, ids = dimnames(values)) {
  check_numeric_matrix(values)
  list(
    values = values,
    genes = ids[[1]],
    samples = ids[[2]],
    annotation = as_side_table(annotation, nrow(values), "gene annotation"),
    sample_data = as_side_table(sample_data, ncol(values), "sample data")
  )
}

check_numeric_matrix <- function(values) {
  if (length(dim(values)) != 2 || !(is.matrix(values) || isS4(values))) {
    abort(
      "`X` must be a numeric matrix or data frame with genes in rows, or an ExpressionSet, ",
      "SummarizedExperiment, EList or DGEList, not ", describe_value(values), ".",
      if (is.character(values)) " To read a file, use read_expression()."
    )
  }
  corner <- if (isS4(values)) as.matrix(values[0, 0, drop = FALSE]) else values
  if (!is.numeric(corner)) {
    abort(
      "`X` holds values of type ", typeof(corner), ", not numbers. If as.matrix() made them so, ",
      "pass the data frame itself: its first column may hold the gene IDs."
    )
  }
}

as_side_table <- function(table, rows, what) {
  if (length(dim(table)) != 2 || ncol(table) == 0) {
    return(NULL)
  }
  if (nrow(table) != rows) {
    abort("The ", what, " of `X` has ", counted(nrow(table), "row"), ", not ", big(rows), ".")
  }
  rownames(table) <- NULL
  table <- as.data.frame(table, optional = TRUE)
  table[] <- lapply(table, joined_cells)
  table
}

# write.csv() refuses a list column, such as a gene's several GO terms.
joined_cells <- function(column) {
  is_ragged <- is.list(column) && all(class(column) %in% c("list", "AsIs")) &&
    all(vapply(column, is.atomic, logical(1)))
  if (!is_ragged) {
    return(column)
  }
  join <- function(x) if (all(is.na(x))) NA_character_ else paste(x, collapse = "; ")
  vapply(column, join, character(1), USE.NAMES = FALSE)
}

unpack_summarized_experiment <- function(X, assay) {
  require_package("SummarizedExperiment", "to read this container")
  count <- length(SummarizedExperiment::assays(X, withDimnames = FALSE))
  assay <- choose_assay(assay, SummarizedExperiment::assayNames(X) %||% character(count))
  unpack_matrix(
    SummarizedExperiment::assay(X, assay, withDimnames = FALSE),
    SummarizedExperiment::rowData(X, use.names = FALSE),
    SummarizedExperiment::colData(X),
    dimnames(X)
  )
}

choose_assay <- function(assay, names) {
  if (length(names) == 0) {
    abort("`X` has no assay. Add the expression matrix as one.")
  }
  if (is.character(assay)) {
    return(check_choice(assay, "assay", names))
  }
  if (is.null(assay) && length(names) > 1) {
    inform("Using the first assay of ", enumerate(quoted(names)), ". Choose with `assay`.")
  }
  check_whole(assay %||% 1, "assay", most = length(names))
}

unpack_expression_set <- function(X, assay) {
  require_package("Biobase", "to read this container")
  element <- check_choice(assay %||% "exprs", "assay", Biobase::assayDataElementNames(X))
  unpack_matrix(Biobase::assayDataElement(X, element), Biobase::fData(X), Biobase::pData(X))
}

unpack_e_list <- function(X) {
  if (!is.null(X[["weights"]])) {
    inform("The EList's weights are not used: all values of a gene count equally.")
  }
  unpack_matrix(X[["E"]], X[["genes"]], X[["targets"]])
}

unpack_dge_list <- function(X) {
  if (!is.null(X[["offset"]])) {
    warn("The DGEList's offsets are not used. To use them, pass edgeR::cpm(X, log = TRUE).")
  }
  samples <- X[["samples"]]
  parts <- unpack_matrix(X[["counts"]], X[["genes"]], samples)
  parts$library_sizes <- samples[["lib.size"]] * samples[["norm.factors"]]
  parts
}
