# A file of the public studies, which are not part of the repository.
public_file <- function(...) {
  path <- file.path(Sys.getenv("TELLIPSOID_TEST_DATA"), ...)
  testthat::skip_if_not(
    nzchar(Sys.getenv("TELLIPSOID_TEST_DATA")) && file.exists(path),
    paste("TELLIPSOID_TEST_DATA does not name a folder that holds", file.path(...))
  )
  path
}

prostate_study <- function() {
  table <- get(load(public_file("prostate.train.rda")))
  list(
    X = t(asinh(as.matrix(table[, 1:12600]) / 20) / log(2)),
    labels = factor(table[, 12601], c(1, 0), c("normal", "tumour"))
  )
}

# The B-cell samples of the ALL study that are BCR/ABL or NEG, as an ExpressionSet.
leukaemia_set <- function() {
  testthat::skip_if_not_installed("ALL")
  set <- get(utils::data("ALL", package = "ALL", envir = environment()))
  set[, startsWith(as.character(set$BT), "B") & set$mol.biol %in% c("BCR/ABL", "NEG")]
}

# Correlated genes of unequal variance, with 20 shifted. `group` codes the labels as 1 and 2.
small_study <- function(genes = 600, n = c(5, 7), seed = 1) {
  study <- simulate_expression(
    genes, n, up = min(10, genes %/% 4), effect = 3, factors = 3, seed = seed
  )
  study$X <- 8 + study$X * withr::with_seed(seed, exp(stats::rnorm(genes, sd = 0.4)))
  c(study, list(group = as.integer(study$labels)))
}

small_counts <- function() {
  study <- small_study()
  counts <- round(2^(study$X - 1) * rep(1 + 1:12 / 6, each = 600))
  storage.mode(counts) <- "integer"
  counts
}

with_missing <- function(X, count, seed = 1) {
  replace(X, withr::with_seed(seed, sample(length(X), count)), NA)
}

# The largest absolute difference, which is stricter than the mean that expect_equal() takes. There
# must be something to compare.
expect_close <- function(actual, expected, tolerance = 1e-8) {
  is_aligned <- identical(as.vector(is.na(actual)), as.vector(is.na(expected)))
  gaps <- if (is_aligned) ifelse(actual == expected, 0, abs(actual - expected))
  if (!is_aligned) {
    testthat::expect(FALSE, "The two differ in their length, or in which values are missing.")
  } else if (all(is.na(gaps))) {
    testthat::expect(FALSE, "There is no value to compare.")
  } else {
    testthat::expect_lt(max(gaps, na.rm = TRUE), tolerance)
  }
}

BOTH_METHODS <- c("paper", "adaptive")

# A study of data/studies: `x`, `kind` and `samples`.
public_study <- function(name) {
  readRDS(public_file("studies", paste0(name, ".rds")))
}

# Negative binomial counts of unequal depth, a third of them low. The first 60 of the abundant genes
# are fourfold up in the second group, which biases the totals.
rna_counts <- function(groups = rep(1:2, each = 4), genes = 3000, seed = 1) {
  withr::with_seed(seed, {
    means <- exp(stats::rnorm(genes, c(rep(6.5, 60), rep(3.5, genes - 60)), 1.8))
    expected <- outer(means, stats::runif(length(groups), 0.6, 1.6))
    expected[1:60, groups == 2] <- 4 * expected[1:60, groups == 2]
    names <- list(paste0("g", seq_len(genes)), paste0("s", seq_along(groups)))
    matrix(stats::rnbinom(length(expected), mu = expected, size = 20), genes, dimnames = names)
  })
}

# edgeR's own steps, as its user's guide gives them. `...` goes to the filter.
edger_log_cpm <- function(counts, ...) {
  set <- edgeR::DGEList(counts)
  set <- set[edgeR::filterByExpr(counts, ...), , keep.lib.sizes = FALSE]
  edgeR::cpm(tmm(set), log = TRUE)
}

# Small files in the layouts of users' own. Where genes change, they are the first ones.
case_path <- function(name) {
  testthat::test_path("fixtures", "cases", name)
}

case_values <- function(name) {
  suppressMessages(read_expression(case_path(name)))
}

CASE_GROUPS <- rep(c("ctl", "trt"), each = 4)

listed_rows_at_5 <- function(...) {
  sort(tellipsoid(..., method = "adaptive", fdr = 0.05)$top$row)
}

# For a test that skews a container's factors on purpose.
skewed <- function(code) suppressWarnings(code, "tellipsoid_composition")
