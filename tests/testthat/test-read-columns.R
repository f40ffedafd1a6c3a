# Cells that make fread change its mind about a column's type, and what they stand for.
odd_numbers <- c(
  "3000000000", "-2147483648", "2147483648", "9007199254740991", "123456789012345678901234",
  "-9223372036854775808", "007", "1e5", "2.5", "-0.125", "1e-310", "1E+300", "Inf", "0", "1"
)
odd_gaps <- c("", "NA", "NaN", "null", "#N/A", "-")
odd_text <- c(
  "TRUE", "false", "T", "2020-03-01", "2020-03-01T10:00:00Z", "12:30", "0x1A", "1-2", "1e", "5 7"
)

random_cells <- function(genes = 5000, samples = 4) {
  kinds <- list(
    function() sample(0:1, genes, replace = TRUE), function() stats::rpois(genes, 50),
    function() sprintf("%.17g", stats::rnorm(genes)), function() rep("", genes)
  )
  cells <- replicate(samples, as.character(kinds[[sample(4, 1)]]()))
  odd <- sample(c(odd_numbers, odd_gaps), 6)
  cells[sample(length(cells), 6)] <- odd
  dimnames(cells) <- list(sprintf("%05d", seq_len(genes)), paste0("GSM", seq_len(samples)))
  cells
}

plain_parse <- function(cells) {
  array(as.numeric(replace(cells, cells %in% odd_gaps, NA)), dim(cells), dimnames(cells))
}

table_lines <- function(cells, sep, first = "gene") {
  apply(rbind(c(first, colnames(cells)), cbind(rownames(cells), cells)), 1, paste, collapse = sep)
}

cell_formats <- list(
  csv = function(cells) lines_as_bytes(table_lines(cells, ",")),
  tsv = function(cells) lines_as_bytes(c("Title", table_lines(cells, "\t"), ""), "\r\n"),
  commas = function(cells) lines_as_bytes(chartr(".", ",", table_lines(cells, ";"))),
  quoted = function(cells) lines_as_bytes(paste0("\"", table_lines(cells, "\",\""), "\"")),
  commented = function(cells) lines_as_bytes(append(table_lines(cells, ","), "# a note", 3000)),
  gzip = function(cells) gzip_bytes(lines_as_bytes(table_lines(cells, "\t"), "\n", "UTF-16LE")),
  gct = function(cells) {
    lines_as_bytes(c("#1.3", paste(nrow(cells), ncol(cells), 0, 0), table_lines(cells, "\t")))
  },
  geo = function(cells) {
    markers <- paste0("!series_matrix_table_", c("begin", "end"))
    lines_as_bytes(append(markers, table_lines(cells, "\t"), 1))
  }
)

read_cells <- function(cells, format) {
  path <- if (format == "xlsx") {
    local_workbook(data.frame(gene = rownames(cells), cells))
  } else if (format == "frame") {
    data.frame(gene = rownames(cells), cells)
  } else {
    local_bytes(cell_formats[[format]](cells))
  }
  suppressWarnings(read_quietly(path), "tellipsoid_odd_sample")[, ]
}

# Two parsers may round a decimal fraction's last bit differently.
expect_same_numbers <- function(X, expected) {
  testthat::expect_identical(is.na(X) & !is.nan(X), is.na(expected))
  slack <- ifelse(expected == round(expected) & abs(expected) < 2^53, 0, 2^-52 * abs(expected))
  testthat::expect_true(all(X == expected | abs(X - expected) <= slack, na.rm = TRUE))
}

test_that("odd numbers at random places are read as a plain parse reads them", {
  withr::local_seed(1)
  for (format in c(rep(names(cell_formats), 4), "frame", "xlsx")) {
    cells <- random_cells()
    expect_same_numbers(read_cells(cells, format), plain_parse(cells))
  }
})

test_that("each odd cell is read or refused, in a column of any type", {
  withr::local_seed(2)
  for (usual in c("1", "57", "")) {
    cells <- matrix(usual, 5000, length(odd_numbers))
    dimnames(cells) <- list(paste0("g", 1:5000), paste0("s", seq_along(odd_numbers)))
    at <- cbind(sample(300:4900, ncol(cells)), seq_len(ncol(cells)))
    for (format in c("csv", "commented")) {
      odd <- replace(cells, at, odd_numbers)
      expect_same_numbers(read_cells(odd, format), plain_parse(odd))
    }
    for (text in odd_text) {
      odd <- replace(cells[, 1:2], c(1, at[1, 1]), c("2", text))
      expect_refusal(read_cells(odd, "csv"), paste0(text, "\" on line ", big(at[1, 1] + 1)))
    }
  }
})

long_lines <- c("\"gene\",\"note\",a,b", paste0("\"g", 1:3000, "\",x,", 1:3000, ",2"))

is_read_in_place <- function(lines) {
  source <- open_source(local_lines(lines))
  !is.null(suppressMessages(table_in_place(source, NULL, NULL, function(x) with_columns(x, 3:4))))
}

test_that("a long, clean file is read where it lies, and reported once", {
  lines <- c("Title", long_lines, "", "# end")
  expect_true(is_read_in_place(lines))
  said <- capture_messages(X <- read_expression(local_lines(lines)))
  expect_length(grep("^Skipped", said), 2)
  expect_identical(X[, "a"], stats::setNames(as.double(1:3000), paste0("g", 1:3000)))
})

test_that("no flaw deep in a long file escapes the shortcut", {
  flawed <- function(row) append(long_lines, row, 1700)
  expect_false(1701 %in% preview_positions(3002, 250))
  for (row in c("", ",,,", "# a,b,3,4")) {
    expect_false(is_read_in_place(flawed(row)))
    expect_identical(nrow(expression_from(flawed(row))), 3000L)
  }
  for (row in c("g,x,1", "g,x,1,2,3", "\"g,x\",1,2")) {
    expect_refusal(expression_from(flawed(row)), "ragged: line 1,701")
  }
  for (id in c("NA", "null", "a\"b", "\u00e9")) {
    X <- read_quietly(local_lines(flawed(paste0(id, ",x,1,2")), encoding = "CP1252"))
    expect_identical(rownames(X)[1700], id)
  }
  expect_warning(expression_from(flawed("__no_feature,x,1,2")), "line 1,701.*\"counts\".*drops")
  expect_refusal(expression_from(chartr(",", "\t", flawed("g,x,1.250,2"))), "line 1,701 .*`dec")
})
