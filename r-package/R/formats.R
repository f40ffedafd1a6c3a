# Opens the results that earlier versions saved.

# The result with what the current format takes for granted. What its own format lacks is NULL.
check_result <- function(x, class, name = "fit") {
  if (!inherits(x, class)) {
    refuse_argument(
      "`", name, "` must be a result of class ", class, ", not ", describe_value(x), "."
    )
  }
  format <- attr(x, "format") %||% x$format
  if (format > RESULT_FORMAT) {
    abort(
      "This result has format ", format, ", from a newer version of tellipsoid. ",
      "Update the package to read it.", class = "tellipsoid_format"
    )
  }
  if (format < 3 && inherits(x, "tellipsoid")) x$study <- study_of_format_2(x$study)
  x
}

# Its last q columns were tested, and a column of two values compared two groups.
study_of_format_2 <- function(study) {
  study$q <- study[["q"]] %||% 1L
  columns <- ncol(study$matrix)
  study$weights <- diag(columns)[, columns - study$q + seq_len(study$q), drop = FALSE]
  last <- study$matrix[, columns]
  if (study$q == 1 && length(unique(last)) == 2) study$sides <- ifelse(last == max(last), 1L, -1L)
  study$source <- if (is.factor(study$tested)) "labels" else "matrix"
  study
}
