# The arguments of the readers.

is_single_text <- function(x) {
  is.character(x) && length(x) == 1 && !is.na(x)
}

# What each argument must be, and whether it is.
read_argument_rule <- function(name, x) {
  among <- function(...) list(paste("one of", enumerate(quoted(c(...)))), isTRUE(x %in% c(...)))
  converts <- function() !inherits(try(iconv("", x, "UTF-8"), silent = TRUE), "try-error")
  switch(name,
    samples = list("names or positions", length(x) > 0),
    sep = among(reader_separators, " "),
    dec = among(".", ","),
    cls_coding = among("index", "order"),
    na = list("words or numbers", (is.character(x) || is.numeric(x)) && !anyNA(x)),
    skip = list("a number of lines", is.numeric(x) && isTRUE(x >= 0 & x %% 1 == 0)),
    encoding = list("an encoding that iconvlist() names", is_single_text(x) && converts()),
    list("one name or position", length(x) == 1)
  )
}

validate_read_arguments <- function(...) {
  given <- Filter(Negate(is.null), list(...))
  for (name in names(given)) {
    rule <- read_argument_rule(name, given[[name]])
    value <- deparse1(given[[name]])
    if (!rule[[2]]) refuse_file("`", name, "` must be ", rule[[1]], ", not ", value, ".")
  }
}

# The positions of columns or sheets that the user gave by name or by position.
locate_names <- function(wanted, names, argument, noun = "column") {
  if (is.null(wanted)) {
    return(NULL)
  }
  if (is.character(wanted)) {
    # Text typed in a C locale is UTF-8 that R has not marked as such.
    Encoding(wanted)[Encoding(wanted) == "unknown" & validUTF8(wanted)] <- "UTF-8"
  }
  found <- match(wanted, if (is.numeric(wanted)) seq_along(names) else names)
  is_open <- is.na(found) & is.character(wanted)
  found[is_open] <- match_one(tolower(wanted[is_open]), tolower(valid_text(names)))
  if (anyNA(found)) {
    refuse_file(
      "`", argument, "` asks for the ", noun, " ", enumerate(quoted(wanted[is.na(found)])),
      ", but the choices are ", enumerate(quoted(names), most = 30), "."
    )
  }
  repeated <- c(names[found[duplicated(found)]], intersect(wanted, names[duplicated(names)]))
  if (length(repeated) > 0) {
    refuse_file(
      "The ", noun, " ", quoted(repeated[1]), " comes more than once in the table or in `",
      argument, "`. Give each position once."
    )
  }
  found
}

refuse_unused_arguments <- function(format, ...) {
  given <- names(Filter(Negate(is.null), list(...)))
  if (length(given) > 0) {
    refuse_file("`", given[1], "` does not apply to ", format, " input. Leave it out.")
  }
}
