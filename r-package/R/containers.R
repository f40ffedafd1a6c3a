# Each container becomes a list of values, genes, samples, annotation and sample data, and of any
# weights, design, default scale and normalisation.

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
    c(unpack_matrix(X[["E"]], X[["genes"]], X[["targets"]]), list(weights = X[["weights"]]))
  } else if (is_table(X)) {
    unpack_data_frame(as_plain_table(X))
  } else if (is_tximport(X)) {
    unpack_tximport(X)
  } else {
    unpack_annotated_matrix(X)
  }
}

is_table <- function(x) {
  is.data.frame(x) || inherits(x, "DataFrame")
}

as_plain_table <- function(x) {
  if (is.data.frame(x)) x else as.data.frame(x, optional = TRUE)
}

# t() keeps the attributes of read_expression(), which then describe the other side.
unpack_annotated_matrix <- function(X) {
  sides <- list(attr(X, "annotation", exact = TRUE), attr(X, "sample_data", exact = TRUE))
  fits <- function(sides) all(unlist(Map(`==`, lapply(sides, nrow), dim(X))))
  if (length(dim(X)) == 2 && !fits(sides) && fits(rev(sides))) sides <- rev(sides)
  unpack_matrix(X, sides[[1]], sides[[2]])
}

unpack_matrix <- function(values, annotation = NULL, sample_data = NULL, ids = dimnames(values)) {
  force(ids)
  if (is_table(values)) values <- as.matrix(as_plain_table(values))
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
      "SummarizedExperiment, EList, DGEList or tximport list, not ", describe_value(values), ".",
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
  table[] <- lapply(table, function(column) joined_cells(without_integer64(column)))
  table
}

without_integer64 <- function(column) {
  if (inherits(column, "integer64")) integer64_values(column) else column
}

# write.csv() refuses a list column, such as a gene's several GO terms.
joined_cells <- function(column) {
  is_ragged <- is.list(column) && all(class(column) %in% c("list", "AsIs")) &&
    all(vapply(column, function(cell) is.null(cell) || is.atomic(cell), logical(1)))
  if (!is_ragged) {
    return(column)
  }
  join <- function(x) if (all(is.na(x))) NA_character_ else paste(x, collapse = "; ")
  vapply(column, join, character(1), USE.NAMES = FALSE)
}

unpack_summarized_experiment <- function(X, assay) {
  require_package("SummarizedExperiment", "to read this container")
  assays <- as.list(SummarizedExperiment::assays(X, withDimnames = FALSE))
  names <- names(assays) %||% character(length(assays))
  is_deseq <- inherits(X, "DESeqDataSet")
  samples <- SummarizedExperiment::colData(X)
  is_summed <- "ncells" %in% names(samples) && "counts" %in% names
  if (is_summed) samples <- summed_cell_data(samples)
  assay <- choose_assay(assay %||% if (is_deseq || is_summed) "counts", names)
  parts <- unpack_matrix(
    assays[[assay]], SummarizedExperiment::rowData(X, use.names = FALSE), samples, dimnames(X)
  )
  parts$weights <- assays[["weights"]]
  if (is_deseq) parts <- c(parts, deseq_designs(X))
  # The container's factors belong to its raw counts, and to no assay made from them.
  if (length(assays) == 1 || "counts" %in% c(assay, names[assay])) {
    parts$normalisation <- assay_normalisation(assays, parts$sample_data, X@metadata)
    if (is_deseq || is_summed) parts$default_scale <- "counts"
  }
  parts
}

# aggregateAcrossCells() repeats the columns that it sums by. It keeps the cells' size factors
# where they all agree, and those say nothing of the sums.
summed_cell_data <- function(samples) {
  samples <- samples[!duplicated(Map(c, names(samples), lapply(samples, as.character)))]
  factors <- samples[["sizeFactor"]]
  if (anyNA(factors) || length(unique(factors)) == 1) samples[["sizeFactor"]] <- NULL
  samples
}

# DESeq2 keeps the matrices of a likelihood ratio test, and its formulas only in a description.
deseq_designs <- function(X) {
  if (!identical(attr(X, "test"), "LRT")) {
    return(list(design = X@design))
  }
  described <- S4Vectors::mcols(S4Vectors::mcols(X))$description
  reduced <- sub(".*' vs '(.*)'$", "\\1", grep("^LRT p-value: '", described, value = TRUE))
  if (length(reduced) == 0) {
    return(list(design = attr(X, "modelMatrix"), reduced = attr(X, "reducedModelMatrix")))
  }
  list(design = X@design, reduced = stats::as.formula(reduced, environment(X@design)))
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
  values <- Biobase::assayDataElement(X, element)
  weights <- Biobase::assayDataElement(X, "weights")
  c(unpack_matrix(values, Biobase::fData(X), Biobase::pData(X)), list(weights = weights))
}
