# Each test meets a message about the values, does what it says, and checks the answer.

advised_transform <- function(condition) {
  found <- gregexpr("(?<=[Uu]se transform = \")[a-z0-9]+", conditionMessage(condition), perl = TRUE)
  unique(regmatches(conditionMessage(condition), found)[[1]])
}

first_complaint <- function(...) {
  tryCatch(listed_rows_at_5(...), warning = identity, error = identity)
}

test_that("counts, whole or fractional, are led to the transform for counts", {
  salmon <- case_values("05-salmon.tsv")
  for (X in list(salmon, round(salmon))) {
    for (transform in c("none", "log2")) {
      complaint <- first_complaint(X, CASE_GROUPS, transform = transform)
      expect_match(conditionMessage(complaint), "raw counts")
      advice <- advised_transform(complaint)
      expect_length(expect_silent(listed_rows_at_5(X, CASE_GROUPS, transform = advice)), 0)
    }
  }
  complaint <- first_complaint(salmon[-300, ] + 1, CASE_GROUPS, transform = "log2")
  expect_identical(advised_transform(complaint), "counts")
})

test_that("logs of raw counts are led back to the counts", {
  counts <- rna_counts()
  expect_warning(tellipsoid(log2(counts + 1), CASE_GROUPS), "differ in depth.*\"counts\"")
  expect_error(
    suppressWarnings(tellipsoid(log2(counts), CASE_GROUPS)),
    "log of zero. Give the counts themselves"
  )
  listed <- expect_silent(listed_rows_at_5(counts, CASE_GROUPS, transform = "counts"))
  expect_gt(sum(listed <= 60), 50)
  expect_gt(mean(listed <= 60), 0.9)
})

test_that("shallow counts are recognised, and not sent to a filter that none would pass", {
  X <- case_values("04-shallow-counts.csv")
  labels <- rep(c("ctl", "trt"), each = 10)
  for (transform in c("none", "counts")) {
    expect_identical(advised_transform(first_complaint(X, labels, transform = transform)), "logcpm")
  }
  expect_warning(tellipsoid(X, labels), "raw counts", class = "tellipsoid_unlogged")
  expect_warning(listed <- listed_rows_at_5(X, labels, transform = "logcpm"), "model of counts")
  expect_length(listed, 0)
})

test_that("zeros that mean missing are noticed, logged or not", {
  X <- case_values("06-lfq-zeros.csv")
  for (transform in c("none", "log2", "counts")) {
    complaint <- first_complaint(X, CASE_GROUPS, transform = transform)
    expect_match(conditionMessage(complaint), "zeros are missing values.*X\\[X == 0\\] <- NA")
    expect_identical(advised_transform(complaint), "log2")
  }
  expect_warning(tellipsoid(log2(X + 1), CASE_GROUPS), "logs whose zeros are missing")
  expect_error(tellipsoid(log2(X), CASE_GROUPS), "set such values to NA")
  X[X == 0] <- NA
  expect_identical(expect_silent(listed_rows_at_5(X, CASE_GROUPS, transform = "log2")), 1:30)
  expect_identical(expect_silent(listed_rows_at_5(log2(X), CASE_GROUPS)), 1:30)
})

test_that("logs are not logged again, however high they reach", {
  logs <- case_values("11-values.tsv")
  for (shift in c(1, 28)) {
    for (transform in c("log2", "logcpm", "counts")) {
      complaint <- first_complaint(logs + shift, CASE_GROUPS, transform = transform)
      expect_s3_class(complaint, "tellipsoid_logged_twice")
      expect_match(conditionMessage(complaint), "leave `transform` out")
    }
    expect_true(all(1:30 %in% expect_silent(listed_rows_at_5(logs + shift, CASE_GROUPS))))
  }
})

test_that("intensities are led to a logarithm that they can take", {
  logs <- case_values("11-values.tsv") + 18
  intensities <- 2^logs
  expected <- listed_rows_at_5(logs, CASE_GROUPS)
  expect_identical(advised_transform(first_complaint(intensities, CASE_GROUPS)), "log2")
  expect_identical(listed_rows_at_5(intensities, CASE_GROUPS, transform = "log2"), expected)

  subtracted <- rbind(intensities, background = c(-3, 5, 8, -2, 4, -6, 1, 7))
  expect_error(tellipsoid(subtracted, CASE_GROUPS, transform = "log2"), "Pass asinh\\(X\\)")
  fit <- expect_silent(tellipsoid(asinh(subtracted), CASE_GROUPS, R = 30, method = "adaptive"))
  expect_setequal(fit$top$row, 1:30)
})

test_that("samples that log2 leaves unnormalised are led to a normalisation", {
  study <- small_study(genes = 2000, n = c(4, 4))
  X <- sweep(2^(study$X / 4 + seq(8, 16, length.out = 2000)), 2, rep(1:2, each = 4), "*")
  expect_warning(
    biased <- listed_rows_at_5(X, study$labels, transform = "log2"), "normalizeCyclicLoess"
  )
  expect_gt(length(biased), 1000)
  listed <- expect_silent(listed_rows_at_5(limma::normalizeCyclicLoess(log2(X)), study$labels))
  expect_lte(sum(!study$truth[listed]), 2)
})

test_that("plain log-CPM warns of tallies and of composition, and its advice removes them", {
  expected <- list(
    "02-composition-counts.csv" = 1:15, "03-htseq.tsv" = NULL, "03-htseq-old.tsv" = NULL
  )
  for (name in names(expected)) {
    X <- read.table(case_path(name), TRUE, if (endsWith(name, "csv")) "," else "\t")
    complaint <- first_complaint(X, CASE_GROUPS, transform = "logcpm")
    cause <- if (is.null(expected[[name]])) "tallies.*no_feature.*ambiguous" else "composition bias"
    expect_match(conditionMessage(complaint), cause)
    advice <- advised_transform(complaint)
    listed <- expect_silent(listed_rows_at_5(X, CASE_GROUPS, transform = advice))
    expect_identical(listed, as.integer(expected[[name]]))
  }
})

test_that("low counts under plain log-CPM are led to the filter", {
  counts <- rna_counts()[-(1:60), ]
  complaint <- first_complaint(counts, CASE_GROUPS, transform = "logcpm")
  expect_s3_class(complaint, "tellipsoid_low_counts")
  advice <- advised_transform(complaint)
  expect_length(expect_silent(listed_rows_at_5(counts, CASE_GROUPS, transform = advice)), 0)
})

test_that("values per million are not taken for reads, nor left with their composition bias", {
  counts <- rna_counts(genes = 12000)
  counts[1:60, ] <- 4 * counts[1:60, ]
  for (X in list(edgeR::cpm(counts), edgeR::rpkm(counts, gene.length = 1000 + 1:12000 / 4))) {
    expect_warning(tellipsoid(X, CASE_GROUPS, transform = "counts"), "per million.*CyclicLoess")
    X <- X[apply(counts, 1, min) > 10, ]
    expect_warning(tellipsoid(log2(X + 1), CASE_GROUPS), "Most genes differ in one direction")
    normalised <- limma::normalizeCyclicLoess(log2(X + 1))
    listed <- rownames(X)[expect_silent(listed_rows_at_5(normalised, CASE_GROUPS))]
    expect_gt(length(listed), 40)
    expect_gt(mean(listed %in% paste0("g", 1:60)), 0.8)
  }
})

test_that("what is not a count is named, with what to do instead", {
  counts <- rna_counts()
  as_counts <- function(X) tellipsoid(X, CASE_GROUPS, transform = "counts")$u_star
  expect_error(as_counts(replace(counts, 5, -2)), "-2 for gene \"g5\".*before any correction")
  merged <- replace(counts, counts == 0, NA)
  expect_error(as_counts(merged), "means no reads.*set it to 0")
  expect_identical(as_counts(replace(merged, is.na(merged), 0)), as_counts(counts))
})

test_that("the public studies are judged as what they are", {
  for (path in list.files(public_file("studies"), full.names = TRUE)) {
    study <- readRDS(path)
    expect_match(scale_of(as_expression(study$x)), paste0("^", study$kind))
  }
})

test_that("logs of counts are known in any base, however they were rounded", {
  counts <- rna_counts()
  judged <- function(values, digits) scale_of(as_expression(round(values, digits)))
  for (digits in c(2, 4, 9)) {
    for (logs in list(log2(counts + 1), log1p(counts), log10(counts + 1), log2(counts + 0.5))) {
      expect_identical(judged(logs, digits), "logged_counts")
    }
  }
  expect_identical(judged(log2(counts + 1), 1), "logged_counts")
  logs <- edgeR::cpm(counts, log = TRUE)
  for (digits in 1:3) {
    for (shift in seq(-8, 0, by = 0.37)) expect_identical(judged(logs + shift, digits), "logs")
  }
})
