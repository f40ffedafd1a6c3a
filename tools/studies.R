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
  list(X = Biobase::exprs(set), labels = labels, lineage = factor(substr(set$BT, 1, 1)))
}

# The cancer samples of Dyrskjot et al. (2004).
load_bladder <- function() {
  requireNamespace("Biobase")
  set <- package_data("bladderdata", "bladderbatch")$bladderEset
  set <- set[, set$cancer == "Cancer"]
  list(X = Biobase::exprs(set), batch = set$batch)
}

# The test set of Golub et al. (1999), as GenePattern has it, with its CLS file beside it.
load_golub <- function() {
  path <- study_file("GOLUB", "files", "all_aml_test.gct")
  if (is.null(path)) stop("Give GenePattern's example: GOLUB=path/to/all_aml_test.gct")
  X <- suppressMessages(tellipsoid::read_expression(path))[, ]
  list(X = asinh(X / 100) / log(2), labels = tellipsoid::read_labels(sub("gct$", "cls", path)))
}

# edgeR renamed calcNormFactors() after version 3.40.
with_tmm <- function(counts) {
  name <- intersect(c("normLibSizes", "calcNormFactors"), getNamespaceExports("edgeR"))[1]
  getExportedValue("edgeR", name)(edgeR::DGEList(counts))
}

log_cpm <- function(counts) {
  edgeR::cpm(with_tmm(counts), log = TRUE)
}

# One of the studies that docs/accuracy.md lists, with its sources and layout. Counts are filtered
# by filterByExpr() within `groups`, a sample variable, and `X` is their TMM log-CPM.
load_study <- function(name, groups = NULL) {
  path <- file.path(Sys.getenv("TELLIPSOID_TEST_DATA"), "studies", paste0(name, ".rds"))
  if (!file.exists(path)) {
    stop(
      "TELLIPSOID_TEST_DATA must name a folder that holds studies/", name, ".rds. ",
      "docs/accuracy.md says where to get the study, and how to lay it out."
    )
  }
  stored <- readRDS(path)
  is_good <- rep_len(TRUE, ncol(stored$x))
  is_good[stored$samples$bad_replicate] <- FALSE
  x <- stored$x[, is_good]
  rownames(x) <- sub("^(ENSG[0-9]+)[.][0-9]+$", "\\1", rownames(x))
  samples <- stored$samples[is_good, , drop = FALSE]
  labels <- if (!is.null(groups)) factor(samples[[groups]])
  study <- list(X = x, labels = labels, samples = samples, chromosome = stored$chromosome)
  study$genes <- stored$genes
  if (stored$kind == "counts") {
    kept <- edgeR::filterByExpr(x, group = if (is.null(labels)) rep(1, ncol(x)) else labels)
    study$unfiltered <- x
    study$counts <- x[kept, ]
    study$X <- log_cpm(study$counts)
    study$chromosome <- stored$chromosome[kept]
    study$genes <- stored$genes[kept, ]
  }
  study
}

# The genes that have a symbol of their own, named by it.
by_symbol <- function(study) {
  symbols <- study$genes$symbol
  kept <- !symbols %in% c(NA, "", symbols[duplicated(symbols)])
  X <- study$X[kept, ]
  rownames(X) <- symbols[kept]
  list(X = X, labels = study$labels, samples = study$samples, chromosome = study$chromosome[kept])
}

# A screen has a `design`, and `weights` with a column for each contrast of its coefficients.
load_worm_screen <- function() {
  study <- load_study("worm_screen", "rnai")
  design <- stats::model.matrix(~ rnai + batch, study$samples)
  weights <- coefficient_weights(design, attr(design, "assign") == 1)
  targets <- study$samples$target[match(levels(study$labels)[-1], study$labels)]
  c(study, list(design = design, weights = weights, targets = targets))
}

coefficient_weights <- function(design, tested) {
  weights <- diag(ncol(design))
  dimnames(weights) <- list(colnames(design), colnames(design))
  weights[, tested]
}

# An environment of the named arguments, each evaluated when it is first used.
lazily <- function(...) {
  values <- new.env()
  delay <- function(name, position) delayedAssign(name, ...elt(position), assign.env = values)
  Map(delay, ...names(), seq_len(...length()))
  values
}

study_shelf <- function() {
  lazily(
    prostate = load_prostate(),
    leukaemia = load_all(),
    bladder = load_bladder(),
    golub = load_golub(),
    pickrell = load_study("pickrell", "sex"),
    geuvadis = load_study("geuvadis", "sex"),
    trisomy21 = load_study("trisomy21", "karyotype"),
    glioblastoma = load_study("glioblastoma"),
    covid = load_study("covid", "status"),
    neuroblastoma = load_study("neuroblastoma", "mycn"),
    yeast = load_study("yeast", "strain"),
    tuberculosis = load_study("tuberculosis", "treatment"),
    london = by_symbol(load_study("blood_london", "status")),
    india = load_study("blood_india", "status"),
    worm = load_worm_screen()
  )
}
