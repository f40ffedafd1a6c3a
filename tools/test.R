# Runs the test files whose names match a pattern, or all of them, on the installed package.

packages <- c("edgeR", "limma", "DESeq2", "tximport", "ggplot2")
versions <- vapply(packages, function(name) format(utils::packageVersion(name)), character(1))
writeLines(toString(c(R.version.string, paste(packages, versions))))

testthat::test_dir(
  "tests/testthat",
  filter = c(commandArgs(TRUE), "")[1], reporter = "summary", package = "tellipsoid",
  load_package = "installed", stop_on_warning = TRUE
)
