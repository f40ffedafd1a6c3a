# A worksheet becomes one line of CSV per row, so that workbooks obey the same rules as text.

workbook_lines <- function(path, sheet) {
  parts <- from_workbook(utils::unzip(path, list = TRUE))
  if (!any(startsWith(parts$Name, "xl/"))) {
    refuse_file("The file is a zip archive but not an xlsx workbook. Unpack it first.")
  }
  require_package("readxl", "to read xlsx files")
  refuse_over_limit(sum(parts$Length), reader_max_bytes, "bytes")
  for (part in grep("^xl/worksheets/[^/]+[.]xml$", parts$Name, value = TRUE)) {
    refuse_over_limit(from_workbook(declared_sheet_cells(path, part)), reader_max_values, "values")
  }
  sheet <- choose_worksheet(path, sheet)
  # Anchored at A1, or readxl would drop leading empty rows and the row numbers would be off.
  cells <- from_workbook(readxl::read_xlsx(
    path, sheet,
    range = readxl::cell_limits(c(1, 1), c(NA, NA)),
    col_names = FALSE, col_types = "list", progress = FALSE, .name_repair = "minimal"
  ))
  do.call(paste, c(unname(lapply(cells, worksheet_column_text)), sep = ","))
}

from_workbook <- function(reading) {
  tryCatch(reading, error = function(e) {
    refuse_file("The workbook is cut or damaged: ", conditionMessage(e))
  })
}

# readxl allocates the whole rectangle, however few of its cells are filled.
declared_sheet_cells <- function(path, part) {
  connection <- unz(path, part, "rb")
  on.exit(close(connection))
  xml <- rawToChar(readBin(connection, "raw", 4096))
  pattern <- "dimension ref=\"[A-Z0-9]+:([A-Z]+)([0-9]+)\""
  corner <- regmatches(xml, regexec(pattern, xml, useBytes = TRUE))[[1]]
  if (length(corner) == 0) {
    return(0)
  }
  digits <- rev(utf8ToInt(corner[2]) - utf8ToInt("A") + 1)
  sum(digits * 26^(seq_along(digits) - 1)) * as.numeric(corner[3])
}

choose_worksheet <- function(path, sheet) {
  sheets <- from_workbook(readxl::excel_sheets(path))
  if (!is.null(sheet)) {
    return(locate_names(sheet, sheets, "sheet", noun = "sheet"))
  }
  has_cells <- function(name) {
    ncol(readxl::read_xlsx(path, name, col_names = FALSE, n_max = 1, .name_repair = "minimal")) > 0
  }
  filled <- if (length(sheets) > 1) from_workbook(Filter(has_cells, sheets))
  if (length(filled) > 1) {
    refuse_file(
      "The workbook has ", counted(length(filled), "sheet"), " with content: ",
      enumerate(quoted(filled)), ". Choose one with `sheet`."
    )
  }
  c(filled, sheets)[1]
}

# Dates are spelled out, because their serial numbers would pass for values or gene IDs.
worksheet_column_text <- function(cells) {
  type <- vapply(cells, function(cell) class(cell)[1], character(1))
  values <- function(of) unlist(cells[type == of])
  text <- character(length(cells))
  text[type == "numeric"] <- exact_number_text(as.double(values("numeric")))
  text[type == "POSIXct"] <- format(.POSIXct(as.double(values("POSIXct")), "UTC"))
  text[type == "logical"] <- as.character(values("logical"))
  text[type == "character"] <- sprintf("\"%s\"", gsub("\"", "\"\"", values("character")))
  replace(text, is.na(text), "")
}

exact_number_text <- function(x) {
  text <- sprintf("%.15g", x)
  rounded <- as.double(text) != x
  replace(text, rounded, sprintf("%.17g", x[rounded]))
}
