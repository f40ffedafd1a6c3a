# Small files, written at run time and removed when the calling test ends.

local_bytes <- function(bytes, env = parent.frame()) {
  path <- withr::local_tempfile(.local_envir = env)
  writeBin(bytes, path)
  path
}

lines_as_bytes <- function(lines, eol = "\n", encoding = "UTF-8") {
  iconv(enc2utf8(paste0(lines, eol, collapse = "")), "UTF-8", encoding, toRaw = TRUE)[[1]]
}

local_lines <- function(lines, ..., env = parent.frame()) {
  local_bytes(lines_as_bytes(lines, ...), env)
}

gzip_bytes <- function(bytes) {
  path <- withr::local_tempfile()
  connection <- gzfile(path, "wb")
  writeBin(bytes, connection)
  close(connection)
  readBin(path, "raw", file.size(path))
}

local_workbook <- function(sheets, ..., env = parent.frame()) {
  testthat::skip_if_not_installed("readxl")
  testthat::skip_if_not_installed("openxlsx")
  path <- withr::local_tempfile(fileext = ".xlsx", .local_envir = env)
  openxlsx::write.xlsx(sheets, path, ...)
  path
}

read_quietly <- function(path, ...) {
  suppressMessages(read_expression(path, ...))
}

expression_from <- function(lines, ...) {
  read_quietly(local_lines(lines), ...)
}

labels_from <- function(lines, ...) {
  suppressMessages(read_labels(local_lines(lines), ...))
}

clean_lines <- c("gene,a,b,c", "g1,1.5,2,3", "g2,4,-5.25,6", "g3,7,8,900")
clean_matrix <- matrix(
  c(1.5, 4, 7, 2, -5.25, 8, 3, 6, 900), 3,
  dimnames = list(c("g1", "g2", "g3"), c("a", "b", "c"))
)

cls_from <- function(labels, ...) {
  labels_from(c("4 2 1", "# tumour normal", labels), ...)
}

# The values of a sample whose cells are written as given.
first_sample <- function(cells, sep = "\t", ...) {
  rows <- paste(paste0("g", seq_along(cells)), cells, "1", sep = sep)
  unname(expression_from(c(paste("gene", "a", "b", sep = sep), rows), ...)[, "a"])
}

# The clean file with a column after the IDs; the first cell is its heading.
with_column <- function(cells) {
  paste0(sub(",.*", "", clean_lines), ",", cells, sub("^[^,]*", "", clean_lines))
}

expect_clean_matrix <- function(X) {
  testthat::expect_identical(X[, , drop = FALSE], clean_matrix)
}

expect_refusal <- function(reading, pattern) {
  testthat::expect_error(reading, pattern, class = "tellipsoid_file_error")
}
