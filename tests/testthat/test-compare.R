for (package in c("samr", "limma", "sva")) skip_if_not_installed(package)
study <- small_study()
design <- model.matrix(~ study$labels)
ALL_METHODS <- c("tellipsoid", "adaptive", "t", "sam", "edge", "odp", "limma", "sva")

test_that("each statistic is its package's own", {
  cmp <- expect_silent(compare_methods(study$X, study$labels, methods = ALL_METHODS))
  capture.output(withr::with_seed(1, {
    sam <- samr::samr(
      list(x = study$X, y = study$group, logged2 = TRUE), "Two class unpaired", nperms = 10
    )
  }))
  capture.output(sv <- withr::with_seed(1, sva::sva(study$X, design, design[, 1, drop = FALSE]))$sv)
  limma_t <- function(design) limma::eBayes(limma::lmFit(study$X, design))$t[, 2]
  expect_named(cmp$statistics, c("gene", ALL_METHODS))
  expect_close(cmp$statistics$tellipsoid, dual_u(study$X, study$group))
  expect_close(cmp$statistics$adaptive, adaptive_oracle(study$X, design)$statistic, 1e-6)
  expect_close(cmp$statistics$t, two_sample_fit(study$X, study$group)$t)
  expect_close(cmp$statistics$sam, sam$tt)
  expect_close(cmp$statistics$limma, limma_t(design))
  expect_close(cmp$statistics$sva, limma_t(cbind(design, sv)))
  expect_match(cmp$summary$ran[5], if (is_installed("edge")) "^edge " else "^odp")
})

test_that("odp matches the edge package, and does not saturate", {
  fixture <- read.delim(test_path("fixtures", "edge-odp.tsv"), comment.char = "#")
  X <- as.matrix(fixture[2:13])
  labels <- substr(colnames(X), 1, 1)
  odp <- function(X) compare_methods(X, labels, R = 5, methods = "odp")
  cmp <- odp(X)
  expect_close(2 * plogis(cmp$statistics$odp), fixture$edge_stat, 1e-9)
  expect_identical(order(cmp$ranks$odp), order(-fixture$edge_stat))
  expect_close(odp(X * 1e-40)$statistics$odp, cmp$statistics$odp)

  X[1:2, labels == "b"] <- X[1:2, labels == "b"] + c(100, 1000)
  extreme <- suppressWarnings(odp(X), "tellipsoid_unlogged")$statistics$odp[1:2]
  expect_identical(plogis(extreme), c(1, 1))
  expect_gt(diff(extreme), 1)
})

test_that("lists, overlap and false positives follow from the ranks", {
  cmp <- compare_methods(study$X, study$labels, 25, c("tellipsoid", "t"), truth = study$truth)
  ours <- order(-abs(dual_u(study$X, study$group)))[1:25]
  by_t <- order(-abs(two_sample_fit(study$X, study$group)$t))[1:25]
  expect_identical(cmp$top$t, rownames(study$X)[by_t])
  expect_identical(cmp$overlap$t, c(length(intersect(ours, by_t)), 25L))
  expect_identical(cmp$summary$false_positives, c(sum(!study$truth[ours]), sum(!study$truth[by_t])))
  expect_identical(cmp$summary$fdr, cmp$summary$false_positives / 25)

  false_given <- function(truth) compare_methods(study$X, study$labels, 25, "t", truth)$summary$fdr
  expect_identical(false_given(which(study$truth)), cmp$summary$fdr[2])
  expect_identical(false_given(rownames(study$X)[study$truth]), cmp$summary$fdr[2])
  expect_error(false_given("TP53"), "not in `X`: \"TP53\"")
})

test_that("no ranking depends on the order of the rows", {
  ranks <- function(rows) {
    compare_methods(study$X[rows, ], study$labels, methods = ALL_METHODS)$ranks[order(rows), -1]
  }
  expect_equal(ranks(withr::with_seed(1, sample(600))), ranks(1:600), ignore_attr = TRUE)
})

test_that("all methods see the same genes and samples, and missing values stay quiet", {
  X <- rbind(flat = 1, with_missing(study$X, 50))
  labels <- replace(study$labels, 12, NA)
  seen <- NULL
  spy <- function(X, labels) {
    seen <<- X
    seq_len(nrow(X))
  }
  expect_output(
    messages <- capture_messages(
      cmp <- compare_methods(X, labels, methods = c(ALL_METHODS, spy = spy))
    ),
    NA
  )
  expect_match(messages, "gene's mean for 4[0-9] missing values", all = FALSE)
  expect_identical(seen, X[-1, -12])
  for (ranks in cmp$ranks[-1]) expect_identical(which(is.na(ranks)), 1L)
})

test_that("a failing method is reported and the others run", {
  methods <- list(
    "t",
    broken = function(X, labels) stop("no {luck}"), short = function(X, labels) 1:3,
    absent = function(X, labels) require_package("notapackage", "here")
  )
  warnings <- capture_warnings(cmp <- compare_methods(study$X, study$labels, methods = methods))
  expect_length(warnings, 3)
  expect_identical(cmp$summary$error[1:2], c(NA, "no {luck}"))
  expect_match(cmp$summary$error[3], "one number for each of the 600 genes")
  expect_match(cmp$summary$error[4], "BiocManager::install(\"notapackage\")", fixed = TRUE)
  expect_identical(cmp$overlap$t, c(100L, NA, NA, NA))
  expect_output(print(cmp), "Did not run: broken. no {luck}", fixed = TRUE)
})

test_that("a function's sorted result is put back in row order", {
  sorted <- function(X, labels) sort(rowMeans(X))
  cmp <- compare_methods(study$X, study$labels, methods = list(mean = sorted))
  expect_close(cmp$statistics$mean, rowMeans(study$X))
})

test_that("bad methods are refused", {
  compare <- function(methods) compare_methods(study$X, study$labels, methods = methods)
  expect_error(compare("deseq"), "must be one of")
  expect_error(compare(list(function(X, labels) 1)), "needs a name")
  expect_error(compare(c("t", "t")), "is taken")
})

test_that("a function that returns p-values gets a warning", {
  p <- function(X, labels) 2 * pt(-abs(two_sample_fit(X, as.integer(labels))$t), ncol(X) - 2)
  compare <- function(mine) compare_methods(study$X, study$labels, methods = list(mine = mine))
  expect_warning(compare(p), "seems to return p-values")
  expect_silent(compare(function(X, labels) 1 - p(X, labels)))
})

test_that("the paper's method lists no gene assumed null under another name either", {
  X <- simulate_expression(120, n = 20, up = 0, seed = 1)$X
  cmp <- compare_methods(X, rep(1:2, 10), methods = list(paper = "tellipsoid", "t"))
  expect_identical(nrow(cmp$top), 60L)
  cmp <- compare_methods(X, rep(1:2, 10), methods = list(tellipsoid = "t"))
  expect_identical(nrow(cmp$top), 100L)
})
