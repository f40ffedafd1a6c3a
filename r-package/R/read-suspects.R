# What is read as it stands, but deserves a look from the user.

warn_of_dates_as_genes <- function(genes, annotation, rows) {
  holds_names <- grepl("symbol|name|gene", names(annotation), ignore.case = TRUE)
  columns <- c(list(genes), as.list(annotation)[holds_names])
  places <- c("the gene IDs", paste("column", quoted(names(annotation)[holds_names])))
  for (k in which(vapply(columns, is.character, logical(1)))) {
    dates <- which(resembles_spreadsheet_date(columns[[k]]))
    if (length(dates) > 0) {
      warn(
        "A spreadsheet seems to have turned ", counted(length(dates), "name"), " in ", places[k],
        " into dates, first on ", record_place(rows, dates[1]), ": ",
        enumerate(quoted(columns[[k]][dates])), ". They are kept as they are, since 1-Mar can be ",
        "MARCH1 or MARC1. Export the names again as text.",
        class = "tellipsoid_date_genes"
      )
    }
  }
}

resembles_spreadsheet_date <- function(names) {
  month <- "(?:jan|feb|m[a\u00e4]r|mrz|apr|ma[iy]|jun|jul|aug|sept?|o[ck]t|nov|de[cz])[.]?"
  forms <- c(
    paste0("\\d{1,2}[-/. ]+", month, "(?:[-/ ]\\d{2,4})?"),
    paste0(month, "[-/ ]\\d{2}"),
    "\\d{4}[-/]\\d{1,2}[-/]\\d{1,2}(?:[ T][\\d:]+)?",
    "\\d{1,2}([/.])\\d{1,2}\\1(?:\\d{2}|\\d{4})",
    # Among symbols, 44256 is the serial number of a date; among Entrez IDs it is a gene.
    if (isTRUE(mean(grepl("^[0-9]+$", names[!is.na(names)])) < 0.5)) "(?:3[6-9]|4\\d)\\d{3}"
  )
  grepl(paste0("^(?:", paste(forms, collapse = "|"), ")$"), names, ignore.case = TRUE, perl = TRUE)
}

# A footnote or a row of units, padded by a spreadsheet, looks like a gene without values.
report_valueless_rows <- function(values, genes, rows) {
  empty <- Reduce(function(at, column) at[is.na(column[at])], values, seq_len(nrow(rows)))
  if (length(empty) > 0) {
    inform(
      "Kept ", counted(length(empty), "row"), " without any value, first on ",
      record_place(rows, empty[1]), if (!is.null(genes)) paste0(": ", quoted(genes[empty[1]])), "."
    )
  }
}
