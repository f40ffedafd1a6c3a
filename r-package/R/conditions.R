# Messages are pasted together and never interpolated, so names from a user's data stay text.

abort <- function(..., class = NULL) {
  stop(errorCondition(paste0(...), class = c(class, "tellipsoid_error")))
}

warn <- function(..., class = NULL) {
  warning(warningCondition(paste0(...), class = c(class, "tellipsoid_warning")))
}

inform <- function(...) {
  message(paste0(...))
}

quoted <- function(x) {
  encodeString(as.character(x), quote = "\"")
}

# "a, b, c and 4 more"
enumerate <- function(x, most = 6) {
  shown <- paste(utils::head(x, most), collapse = ", ")
  if (length(x) > most) paste(shown, "and", big(length(x) - most), "more") else shown
}

big <- function(n) {
  format(n, big.mark = ",", scientific = FALSE, trim = TRUE)
}

# "1 gene", "12,600 genes"
counted <- function(n, noun) {
  paste0(big(n), " ", noun, ifelse(n == 1, "", "s"))
}

is_installed <- function(package) {
  requireNamespace(package, quietly = TRUE)
}

# BiocManager installs from CRAN too, so one command serves every suggested package.
require_package <- function(package, purpose) {
  if (!is_installed(package)) {
    abort(
      "The ", package, " package is needed ", purpose, ". Install it with BiocManager::install(",
      quoted(package), ").",
      class = "tellipsoid_missing_package"
    )
  }
}
