# The public studies that the benchmarks use, each as a matrix `X` and what is known of its samples.

study_file <- function(variable, ...) {
  path <- Sys.getenv(variable, file.path(Sys.getenv("TELLIPSOID_TEST_DATA"), ...))
  if (file.exists(path)) path
}

package_data <- function(name, package) {
  place <- new.env()
  utils::data(list = name, package = package, envir = place)
  as.list(place)
}

# Singh et al. (2002), as the SIS package has it: un-logged, with negative values.
load_prostate <- function() {
  path <- study_file("PROSTATE", "prostate.train.rda")
  table <- if (!is.null(path)) {
    get(load(path))
  } else if (!nzchar(Sys.getenv("PROSTATE")) && nzchar(system.file(package = "SIS"))) {
    package_data("prostate.train", "SIS")$prostate.train
  } else {
    stop("Install the SIS package, or give its data: PROSTATE=path/to/prostate.train.rda")
  }
  list(
    X = t(asinh(as.matrix(table[, 1:12600]) / 20) / log(2)),
    labels = factor(table[, 12601], c(1, 0), c("normal", "tumour"))
  )
}

# Chiaretti et al. (2004). The labels are NA outside the B-cell BCR/ABL and NEG samples.
load_all <- function() {
  requireNamespace("Biobase")
  set <- package_data("ALL", "ALL")$ALL
  labels <- factor(set$mol.biol, c("NEG", "BCR/ABL"))
  is.na(labels) <- !startsWith(as.character(set$BT), "B")
  list(X = Biobase::exprs(set), labels = labels)
}

# The cancer samples of Dyrskjot et al. (2004).
load_bladder <- function() {
  requireNamespace("Biobase")
  set <- package_data("bladderdata", "bladderbatch")$bladderEset
  set <- set[, set$cancer == "Cancer"]
  list(X = Biobase::exprs(set), batch = set$batch)
}

# The example counts of the START app (Nelson et al. 2017).
load_mouse_counts <- function() {
  path <- study_file("MOUSE", "files", "mousecounts_example.csv")
  if (is.null(path)) stop("Give the START app's counts: MOUSE=path/to/mousecounts_example.csv")
  suppressMessages(suppressWarnings(tellipsoid::read_expression(path)))[, ]
}

# The test set of Golub et al. (1999), as GenePattern has it, with its CLS file beside it.
load_golub <- function() {
  path <- study_file("GOLUB", "files", "all_aml_test.gct")
  if (is.null(path)) stop("Give GenePattern's example: GOLUB=path/to/all_aml_test.gct")
  X <- suppressMessages(tellipsoid::read_expression(path))[, ]
  list(X = asinh(X / 100) / log(2), labels = tellipsoid::read_labels(sub("gct$", "cls", path)))
}
