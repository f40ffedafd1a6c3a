# A data frame of numeric columns, with or without a leading column of gene IDs.

unpack_data_frame <- function(X) {
  columns <- as.list(X)
  genes <- if (.row_names_info(X) > 0) rownames(X)
  if (length(columns) > 0 && is_id_column(columns[[1]], names(columns)[1])) {
    genes <- as_gene_ids(columns[[1]])
    columns <- columns[-1]
  }
  for (j in seq_along(columns)) check_numeric_column(columns[[j]], names(columns)[j])
  list(values = list2DF(columns, nrow(X)), genes = genes, samples = names(columns))
}

is_id_column <- function(column, name) {
  if (is.character(column) || is.factor(column)) {
    # Mostly fractions is a sample that some stray text turned into characters.
    numbers <- suppressWarnings(as.numeric(as.character(column)))
    return(sum(numbers != round(numbers), na.rm = TRUE) <= length(column) / 2)
  }
  id_name <- "^((gene|probe|probeset|feature|entrez|entrezgene)s?[._ ]?(ids?)?|ids?|id_ref|.*_id)$"
  is_id <- is.numeric(column) && grepl(id_name, name, ignore.case = TRUE) &&
    all(column == round(column), na.rm = TRUE)
  if (is_id) inform("Taking the numbers in the first column, ", quoted(name), ", as gene IDs.")
  is_id
}

# as.character() would write the ID 100000 as "1e+05".
as_gene_ids <- function(column) {
  if (is.double(column) && !is.object(column)) {
    ifelse(is.na(column), NA_character_, sprintf("%.0f", column))
  } else {
    as.character(column)
  }
}

check_numeric_column <- function(column, name) {
  if (is.null(dim(column)) && (is.numeric(column) || all(is.na(column)))) {
    return(invisible())
  }
  text <- as.character(column)
  row <- which(!is.na(text) & is.na(suppressWarnings(as.numeric(text))))[1]
  abort(
    "Column ", quoted(name), " of `X` is ", class(column)[1], ", not numeric",
    if (!is.na(row)) paste0(": row ", row, " holds the text ", quoted(text[row])),
    ". Only the first column may hold IDs. Drop annotation columns, write missing values as NA, ",
    "and convert the rest with as.numeric(as.character())."
  )
}
