# CLS: a line of counts, "#" and the class names, then one label per sample.

cls_words <- function(records) {
  words <- strsplit(trim_cells(records$text), "[\\s\x1f]+", perl = TRUE)
  lapply(words, function(x) x[nzchar(x)])
}

is_cls_file <- function(records) {
  top <- trimws(gsub("[\\s\x1f]+", " ", trim_cells(utils::head(records$text, 2)), perl = TRUE))
  top[1] == "#numeric" || (grepl("^[0-9]+ [0-9]+ 1$", top[1]) && !grepl("^[^#]", top[2]))
}

read_cls_labels <- function(records, column, cls_coding) {
  words <- cls_words(records)
  if (length(words) < 3) {
    refuse_file("The CLS file is cut: it ends on ", record_place(records, nrow(records)), ".")
  }
  if (words[[1]][1] == "#numeric") {
    return(cls_numeric_profile(records[-1, ], column))
  }
  refuse_unused_arguments("this CLS", column = column)
  counts <- as.double(words[[1]])
  refuse_over_limit(counts[1], reader_max_values, "values")
  classes <- cls_class_names(records[2, ], counts[2])
  labels <- unlist(words[-(1:2)])
  if (length(labels) != counts[1]) {
    refuse_file(
      "The CLS file promises ", counted(counts[1], "sample"), " on ", record_place(records),
      ", but has ", counted(length(labels), "label"), " from ", record_place(records, 3), " on."
    )
  }
  factor(classes[cls_class_indexes(labels, classes, cls_coding, records[3, ])], classes)
}

cls_class_names <- function(record, count) {
  record$text <- sub("^\\s*#[\\s\x1f]*", "", record$text, perl = TRUE)
  classes <- cls_words(record)[[1]]
  if (length(classes) != count || anyDuplicated(classes)) {
    refuse_file(
      "The CLS file promises ", big(count), " distinct class names without spaces, but ",
      record_place(record), " has ", record_excerpt(record), "."
    )
  }
  classes
}

cls_class_indexes <- function(labels, classes, cls_coding, record) {
  if (all(labels %in% classes) && is.null(cls_coding)) {
    return(match(labels, classes))
  }
  readings <- list(
    index = cls_indexes_by_code(labels, classes), order = cls_indexes_by_order(labels, classes)
  )
  readings <- Filter(Negate(anyNA), if (is.null(cls_coding)) readings else readings[cls_coding])
  if (length(readings) == 0) {
    refuse_file(
      "The CLS labels on ", record_place(record), " (", enumerate(quoted(unique(labels))),
      ") do not fit the classes ", enumerate(quoted(classes)), "."
    )
  }
  if (length(unique(readings)) > 1) {
    first <- which(readings$index != readings$order)[1]
    refuse_file(
      "The CLS label ", quoted(labels[first]), " on ", record_place(record), " is ambiguous. Pass ",
      "`cls_coding = \"index\"` if it means ", quoted(classes[readings$index[first]]), ", as in ",
      "GenePattern, or `cls_coding = \"order\"` if it means ",
      quoted(classes[readings$order[first]]), ", as in GSEA."
    )
  }
  if (is.null(readings$index)) {
    meanings <- paste(quoted(unique(labels)), "is", quoted(classes))
    inform("The CLS labels were named in the order met: ", enumerate(meanings), ".")
  }
  readings[[1]]
}

# Labels that point at a class by themselves: its number from 0 or from 1, or its name's start.
cls_indexes_by_code <- function(labels, classes) {
  readings <- list(
    match(labels, seq_along(classes) - 1),
    match(labels, seq_along(classes)),
    pmatch(tolower(labels), tolower(classes), duplicates.ok = TRUE)
  )
  c(Filter(Negate(anyNA), readings), NA)[[1]]
}

# Where only some labels are class names, the others are mistyped and must not become a class.
cls_indexes_by_order <- function(labels, classes) {
  met <- unique(labels)
  is_name <- tolower(met) %in% tolower(classes)
  if (length(met) == length(classes) && all(is_name) == any(is_name)) match(labels, met) else NA
}

# A continuous CLS file holds profiles, each a "#name" line and then its values.
cls_numeric_profile <- function(records, column) {
  is_name <- is_comment_text(records$text)
  names <- trim_cells(sub("^\\s*#", "", gsub(reader_sep, " ", records$text[is_name], fixed = TRUE)))
  profile <- records[!is_name & cumsum(is_name) == choose_label_column(column, names), ]
  text <- as.character(unlist(cls_words(profile)))
  values <- parse_number_cells(text)
  if (length(text) == 0 || !all(is_missing_number(text[is.na(values)]))) {
    refuse_file("The CLS profile needs numbers, but has ", enumerate(quoted(text)), ".")
  }
  values
}
