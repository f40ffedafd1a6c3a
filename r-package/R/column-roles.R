# Which column of a table holds the IDs, which are samples, and which are annotation: one rule set
# for files and data frames.
#
# A table has `names`; `columns`, each numeric or text; `rows`, which say where a row is; the
# `style` of its numbers; and, from a data frame, `row_names`.

# The user's word on the columns, as positions. `id` is NULL if open, and empty if there is none.
locate_columns <- function(names, id = NULL, samples = NULL, annotation = NULL) {
  list(
    id = if (isFALSE(id)) integer() else locate_names(id, names, "id"),
    samples = locate_names(samples, names, "samples"),
    annotation = locate_names(annotation, names, "annotation")
  )
}

# The columns that may be samples, for all that their headings and the user say.
candidate_columns <- function(names, given) {
  given$samples %||% setdiff(which(!is_annotation_heading(names)), c(given$id, given$annotation))
}

# Returns the positions of the `id` column and of the `samples`, and the samples' `values`.
column_roles <- function(table, given) {
  id <- given$id %||% if (is.null(table$format)) gene_id_column(table) else default_id_column(table)
  if (length(id) > 0) check_id_column(table, id, given)
  clash <- table$names[intersect(given$samples, c(id, given$annotation))]
  if (length(clash) > 0) {
    refuse_file("`samples` includes ", quoted(clash[1]), ", which holds IDs or annotation.")
  }
  samples <- given$samples %||% find_sample_columns(table, id, given)
  remedy <- if (is.null(given$samples)) " If the column is not a sample, name it in `annotation`."
  values <- lapply(samples, sample_values, table, remedy)
  if (is.null(given$samples)) {
    warn_of_odd_samples(values, table$names[samples])
    warn_of_rescaled_samples(values, table$names[samples])
  }
  list(id = id, samples = samples, values = values)
}

check_id_column <- function(table, id, given) {
  ids <- table$columns[[id]]
  if (length(ids) > 0 && is_empty(ids)) {
    warn(
      "The column of gene IDs, ", quoted(table$names[id]), ", is empty. Fill it, or choose ",
      "another with `id` of read_expression().",
      class = "tellipsoid_empty_ids"
    )
  } else if (is.null(given$samples) && length(ids) > 3 && mean(duplicated(ids)) >= 0.5) {
    refuse_long_format(table, id)
  }
}

# There, two columns name each row once between them, and few columns are left for values.
refuse_long_format <- function(table, id) {
  codes <- function(j) match(table$columns[[j]], unique(table$columns[[j]]))
  is_crossed <- function(j) {
    cells <- codes(id) + max(codes(id)) * (codes(j) - 1)
    !anyDuplicated(cells) && length(cells) > 0.5 * max(codes(id)) * max(codes(j))
  }
  keys <- table$names[c(id, Find(is_crossed, utils::head(seq_along(table$names), 10)))]
  if (length(keys) == 2 && any(length(table$names) < 6, grepl("sample|^run", tolower(keys)))) {
    refuse_file(
      "The table is in long format, with a row for each ", quoted(keys[1]), " and ",
      quoted(keys[2]), ". Spread it into a row for each gene and a column for each sample, as ",
      "tidyr::pivot_wider() does. If it has those already, name them in `samples`."
    )
  }
}

# The column that names the rows: the first, unless it is unfit and a better one is in sight.
default_id_column <- function(table) {
  first <- table$columns[[1]]
  heading <- table$names[1]
  # A format's own heading, such as GCT's "Name", says nothing of what is under it.
  is_bare <- any(!nzchar(heading), !is.null(table$format), is_empty(first))
  is_unfit <- if (is_bare || grepl("^id$", heading, ignore.case = TRUE, useBytes = TRUE)) {
    is_empty(first) || resemble_row_numbers(first)
  } else {
    !is_id_heading(heading) && is_unlike_ids(first)
  }
  second <- unlist(table$columns[2][is_bare && is_unfit])
  names_rows <- all(length(second) > 0, !is_value(second), !duplicated(second))
  headed <- Filter(function(j) !says_nothing(table$columns[[j]]), which(is_id_heading(table$names)))
  better <- setdiff(c(if (names_rows) 2L, if (is_unfit) headed), 1)
  if (length(better) == 0) {
    return(1L)
  }
  inform(
    "The rows are named by column ", quoted(table$names[better[1]]),
    if (is_empty(first)) ", since the first is empty", "; `id` chooses another."
  )
  better[1]
}

is_unlike_ids <- function(cells) {
  all(is_value(cells)) || mean(duplicated(cells)) >= 0.5 || all(resembles_spreadsheet_date(cells))
}

# A matrix without row names must not lose its first sample to the IDs. A data frame's types tell
# the two apart, and a file's text does not.
gene_id_column <- function(table) {
  is_headed <- function(j) !nzchar(table$names[j]) || is_id_heading(table$names[j])
  is_no_key <- function() is_annotation_heading(table$names[1]) || anyDuplicated(table$columns[[1]])
  if (!is.null(table$row_names) && !is_headed(1) && is_no_key()) {
    return(integer())
  }
  id <- default_id_column(table)
  ids <- table$columns[[id]]
  id[is_headed(id) && !is.numeric(ids) || holds_ids(ids, table$names[id], is_headed(id), table)]
}

holds_ids <- function(ids, heading, is_headed, table) {
  if (is.numeric(ids)) {
    are_ids <- (is_headed || grepl("_id$", tolower(heading))) && is_whole(ids)
    if (are_ids) inform("Taking the numbers under ", quoted(heading), " as gene IDs.")
    return(are_ids)
  }
  present <- ids[!is_missing_number(ids, table$style$na)]
  if (is.null(attr(table$rows, "sep"))) {
    return(!resemble_values(present))
  }
  if (resemble_values(present) || all(resembles_number(present))) {
    refuse_file(
      "The first column, ", quoted(heading), ", holds numbers (", enumerate(utils::head(ids, 3)),
      ") that could be gene IDs or a sample. Name the column of IDs with `id`, or pass ",
      "`id = FALSE` if there is none."
    )
  }
  TRUE
}

# Mostly numbers, with fractions or repeats: a sample that some stray word has turned into text.
resemble_values <- function(cells) {
  numbers <- cells[resembles_number(cells)]
  length(cells) == 0 || length(numbers) > length(cells) / 2 &&
    (mean(grepl("[.,]", numbers)) > 0.5 || mean(duplicated(numbers)) > 0.1)
}

find_sample_columns <- function(table, id, given) {
  names <- table$names
  is_blank <- !nzchar(names)
  is_blank[is_blank] <- vapply(table$columns[is_blank], says_nothing, logical(1))
  ruled_out <- c(id, which(is_blank), if (!nzchar(names[1])) 1)
  columns <- setdiff(candidate_columns(names, given), ruled_out)
  holds_numbers <- function(x) {
    is.numeric(x) || any(resembles_number(x)) || all(is_missing_number(x, table$style$na))
  }
  columns <- columns[vapply(table$columns[columns], holds_numbers, logical(1))]
  if (length(columns) == 0) {
    refuse_file(
      "No sample was found among the columns ", enumerate(quoted(names)), ". Genes must be in ",
      "rows, with a column of numbers for each sample; `samples` can name those columns."
    )
  }
  unnamed <- columns[!nzchar(names[columns])]
  if (length(unnamed) > 0) {
    refuse_file(
      "Column ", unnamed[1], " holds numbers but has no name. Name it, or choose the columns with ",
      "`samples`. If the header has two rows, `skip` the first."
    )
  }
  samples <- without_other_quantities(table, columns)
  refuse_scattered_samples(names, samples, c(given$annotation, which(is_blank)))
  samples
}

# Samples stand together, or each with as many columns of its own. Numbers cut off from them may be
# annotation of an unknown kind.
refuse_scattered_samples <- function(names, samples, declared) {
  gaps <- diff(match(samples, setdiff(seq_along(names), declared)))
  is_regular <- length(unique(gaps)) == 1 && length(gaps) > 1
  if (any(gaps > 1) && !is_regular && !all(nzchar(split_measures(names[samples])$measure))) {
    sides <- samples[which(gaps > 1)[1] + 0:1]
    refuse_file(
      "Column ", quoted(names[setdiff(sides[1]:sides[2], declared)[2]]), " is not a sample, but ",
      "has numeric columns on both sides: ", quoted(names[sides[1]]), " and ",
      quoted(names[sides[2]]), ". Say which columns are which, with `samples` or `annotation`."
    )
  }
}

sample_values <- function(j, table, remedy) {
  cells <- table$columns[[j]]
  values <- if (is.numeric(cells)) cells else parse_number_cells(cells, table$style)
  if (!is.numeric(cells)) {
    unparsed <- which(is.na(values))
    stray <- unparsed[!is_missing_number(cells[unparsed], table$style$na)]
    if (length(stray) > 0) refuse_text_in_sample(cells, stray, table$names[j], table$rows, remedy)
  }
  # A code for a missing value, such as -999, may be written in several ways.
  codes <- parse_number_cells(as.character(table$style$na))
  if (all(is.na(codes))) values else replace(values, values %in% codes, NA)
}

refuse_text_in_sample <- function(cells, stray, name, rows, remedy) {
  cell <- cells[stray[1]]
  refuse_file(
    "Column ", quoted(name), " has ", quoted(cell), " on ", record_place(rows, stray[1]),
    ", which is not a number",
    if (length(stray) > 1) paste0(" (one of ", big(length(stray)), " such cells)"),
    if (grepl("^-?\\d+[.,][\\d.,]+$", cell, perl = TRUE)) {
      ". Correct it or, if it is written as intended, give the decimal mark as `dec`."
    } else {
      paste0(". Correct it or, if it marks a missing value, pass `na = ", quoted(cell), "`.")
    },
    remedy
  )
}

is_value <- function(cells) {
  if (is.numeric(cells)) TRUE else resembles_number(cells) | is_missing_number(cells)
}

is_whole <- function(x) {
  is.integer(x) || all(x == trunc(x), na.rm = TRUE)
}

is_empty <- function(cells) all(is.na(cells) | cells %in% "")

# Row numbers may have been filtered and sorted, but they stay distinct and small.
resemble_row_numbers <- function(cells, spread = 10) {
  are_numbers <- function(x) all(grepl("^(0|[1-9][0-9]*)$", as_id_text(x), useBytes = TRUE))
  are_numbers(cells[1]) && are_numbers(cells) && !anyDuplicated(cells) &&
    max(as.double(as_id_text(cells))) <= spread * length(cells)
}

# Row numbers, under what read.csv(), readr, fread and pandas make of an empty heading.
is_numbering_column <- function(name, cells, spread = 10) {
  made_up <- c("X", "...1", "Unnamed: 0", "Unnamed..0", "unnamed")
  name %in% made_up && resemble_row_numbers(cells, spread) ||
    name == "V1" && !anyNA(cells) && says_nothing(cells)
}

# An empty column, or what write.csv() and pandas put first when the rows have no names.
says_nothing <- function(cells) {
  is_empty(cells) || resemble_row_numbers(cells, spread = 1) && !is.unsorted(as.double(cells))
}

# The columns that are neither IDs nor samples, but for unnamed ones that say nothing.
described_columns <- function(table, roles) {
  columns <- setdiff(seq_along(table$names), c(roles$id, roles$samples))
  Filter(function(j) nzchar(table$names[j]) || !says_nothing(table$columns[[j]]), columns)
}

report_annotation <- function(parts, where = NULL) {
  if (!is.null(parts$annotation)) {
    inform(
      "Found ", counted(nrow(parts$annotation), "gene"), " and ",
      counted(length(parts$samples), "sample"), where, ". Taken as annotation: ",
      enumerate(quoted(names(parts$annotation)), most = 40), "."
    )
  }
}
