# A file of the public studies, which are not part of the repository.
public_file <- function(...) {
  path <- file.path(Sys.getenv("TELLIPSOID_TEST_DATA"), ...)
  testthat::skip_if_not(
    nzchar(Sys.getenv("TELLIPSOID_TEST_DATA")) && file.exists(path),
    paste("TELLIPSOID_TEST_DATA does not name a folder that holds", file.path(...))
  )
  path
}
