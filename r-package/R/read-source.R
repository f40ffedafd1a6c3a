# From a path to lines of UTF-8 text. Compression, encodings and line ends stop here.

# The largest public matrices hold about a billion values in 5 GB of text.
reader_max_bytes <- 16e9
reader_max_values <- 2e9
reader_chunk_bytes <- 2^20

refuse_file <- function(...) {
  abort(..., class = "tellipsoid_file_error")
}

refuse_over_limit <- function(size, limit, unit) {
  if (size > limit) {
    refuse_file(
      "The file is too large: it comes to ", big(size), " ", unit, " or more, and the limit is ",
      big(limit), "."
    )
  }
}

# Returns the lines, what to call one in a message, and the separator if the format fixes it.
read_source <- function(path, sheet = NULL, encoding = NULL) {
  path <- readable_path(path)
  scratch <- tempfile("tellipsoid-")
  dir.create(scratch)
  on.exit(unlink(scratch, recursive = TRUE))

  if (file_starts_with(path, c(0x1f, 0x8b))) {
    path <- gunzip_file(path, scratch)
  }
  refuse_over_limit(file.size(path), reader_max_bytes, "bytes")
  if (file_starts_with(path, c(0x50, 0x4b, 3, 4))) {
    return(list(lines = workbook_lines(path, sheet), unit = "row", sep = ","))
  }
  if (!is.null(sheet)) {
    refuse_file("`sheet` was given, but the file is not an xlsx workbook.")
  }
  list(lines = text_file_lines(path, encoding, scratch), unit = "line")
}

# An absolute path cannot be mistaken for "stdin", "clipboard" or a URL.
readable_path <- function(path) {
  if (!is_single_text(path)) {
    refuse_file("`path` must be the name of one file.")
  }
  if (dir.exists(path)) {
    refuse_file(quoted(path), " is a folder. Give the name of a file in it.")
  }
  if (file.access(path, mode = 4) != 0) {
    refuse_file("The file ", quoted(path), " does not exist or cannot be read.")
  }
  normalizePath(path)
}

file_starts_with <- function(path, bytes) {
  identical(readBin(path, "raw", length(bytes)), as.raw(bytes))
}

for_each_chunk <- function(connection, action) {
  on.exit(close(connection))
  while (length(chunk <- readBin(connection, "raw", reader_chunk_bytes)) > 0) {
    action(chunk)
  }
}

file_tail <- function(path, n) {
  connection <- file(path, "rb")
  on.exit(close(connection))
  seek(connection, max(file.size(path) - n, 0))
  readBin(connection, "raw", n)
}

# gzfile() ends a cut stream without complaint. So a copy gets one more gzip member, a seal,
# which comes out only if everything before it is whole.
gunzip_file <- function(path, scratch) {
  seal <- charToRaw("end of the gzip stream")
  sealed <- file.path(scratch, "sealed.gz")
  file.copy(path, sealed, copy.mode = FALSE)
  appender <- gzfile(sealed, "ab")
  writeBin(seal, appender)
  close(appender)

  unpacked <- file.path(scratch, "unpacked")
  output <- file(unpacked, "wb")
  on.exit(close(output))
  size <- 0
  held <- raw()
  write_all_but_seal <- function(chunk) {
    size <<- size + length(chunk)
    refuse_over_limit(size, reader_max_bytes, "bytes")
    chunk <- c(held, chunk)
    held <<- utils::tail(chunk, length(seal))
    writeBin(utils::head(chunk, -length(seal)), output)
  }
  tryCatch(
    for_each_chunk(gzfile(sealed, "rb"), write_all_but_seal),
    warning = function(w) refuse_file("The gzip file is cut or damaged: ", conditionMessage(w), ".")
  )
  if (!identical(held, seal)) {
    refuse_file("The gzip file is cut or damaged after ", big(size), " bytes. Fetch it again.")
  }
  unpacked
}

text_file_lines <- function(path, encoding, scratch) {
  wide <- utf16_byte_order(path)
  if (!is.null(wide)) {
    path <- utf16_to_utf8(path, wide, scratch)
  }
  if (!is.null(wide) || file_starts_with(path, c(0xef, 0xbb, 0xbf))) {
    encoding <- "UTF-8"
  }
  refuse_binary_file(path)
  lines <- decode_lines(readLines(path, warn = FALSE), encoding)
  if (length(lines) > 0 && !file_tail(path, 1) %in% charToRaw("\r\n")) {
    inform(
      "The last line, ", big(length(lines)), ", has no line end. If the file was cut there, its ",
      "last value may be incomplete."
    )
  }
  sub("^\ufeff+", "", lines, perl = TRUE)
}

# Without a byte-order mark, UTF-16 shows as a zero in every other byte.
utf16_byte_order <- function(path) {
  zero <- readBin(path, "raw", 16) == 0
  odd <- seq_along(zero) %% 2 == 1
  unmarked <- function(pattern) length(zero) > 1 && identical(zero, pattern)
  if (file_starts_with(path, c(0xff, 0xfe)) || unmarked(!odd)) {
    "UTF-16LE"
  } else if (file_starts_with(path, c(0xfe, 0xff)) || unmarked(odd)) {
    "UTF-16BE"
  }
}

utf16_to_utf8 <- function(path, encoding, scratch) {
  text <- tryCatch(
    iconv(list(readBin(path, "raw", file.size(path))), encoding, "UTF-8"),
    error = function(e) NA
  )
  if (is.na(text)) {
    refuse_file("The file begins as UTF-16 but cannot be decoded. Save it again as UTF-8.")
  }
  converted <- file.path(scratch, "converted")
  writeBin(charToRaw(text), converted)
  converted
}

# readLines() would drop whatever follows a zero byte on its line.
refuse_binary_file <- function(path) {
  for_each_chunk(file(path, "rb"), function(chunk) {
    if (length(grepRaw(as.raw(0), chunk, fixed = TRUE)) > 0) {
      refuse_file(
        "The file holds zero bytes, so it is damaged or is not text. The readers take text and ",
        "xlsx, plain or gzipped: save .xls as .xlsx, and unpack other archives first."
      )
    }
  })
}

decode_lines <- function(lines, encoding) {
  if (is.null(encoding)) {
    legacy <- which(!validUTF8(lines))
    lines[legacy] <- iconv(lines[legacy], "CP1252", "UTF-8")
  } else {
    legacy <- integer()
    lines <- iconv(lines, encoding, "UTF-8")
  }
  if (anyNA(lines)) {
    refuse_file(
      "The text on line ", big(which(is.na(lines))[1]), " is not valid ",
      if (is.null(encoding)) "UTF-8 or Windows-1252" else encoding, ". Give the file's `encoding`."
    )
  }
  Encoding(lines) <- "UTF-8"
  if (length(legacy) > 0) {
    line <- lines[legacy[1]]
    word <- regmatches(line, regexpr("\\w*[^ -~\t][^ \t,;\"]*", line, perl = TRUE))
    inform(
      "The file is not UTF-8 and was read as Windows-1252, which gives ", quoted(word), " on line ",
      big(legacy[1]), ". If that is wrong, give the file's `encoding`."
    )
  }
  lines
}
