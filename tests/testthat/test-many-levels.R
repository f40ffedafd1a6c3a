study <- grouped_study()
sheet <- study$sheet

by_batch <- function(..., table = sheet, X = study$counts) {
  tellipsoid_many(X, "group", ..., by = "batch", sample_data = table, transform = "counts")
}

test_that("each level has its own filter, normalisation and fit", {
  set <- by_batch(covariates = "age", fdr = 0.1)
  expect_named(set, paste0(rep(c("one", "two"), each = 3), ", ", c("B", "C", "D")))
  for (level in c("one", "two")) {
    at <- sheet$batch == level
    expected <- tellipsoid(study$counts[, at], "group",
      contrast = c("C", "A"), covariates = "age", sample_data = sheet[at, ], transform = "counts",
      method = "adaptive", fdr = 0.1
    )
    expect_equal(set[[paste0(level, ", C")]]$table, expected$table, tolerance = 1e-8)
  }
  expect_identical(unique(top_genes(set, 2)[1:2]$by), c("one", "two"))
})

test_that("a level without the reference never takes another in its place", {
  lacking <- transform(sheet, group = replace(group, group == "A" & batch == "two", NA))
  tests <- list(B = c("B", "A"), D = c("D", "C"))
  expect_warning(
    set <- suppressMessages(by_batch(tests, table = lacking)),
    "\"two\" \\(B\\): These samples cannot show group B \\(3\\) minus A \\(0\\)",
    class = "tellipsoid_untested"
  )
  expect_named(set, c("one, B", "one, D", "two, D"))
  expect_output(print(set), "Not tested: \"two\"")
  at <- sheet$batch == "two" & sheet$group != "A"
  expected <- tellipsoid(
    study$counts[, at], sheet$group[at], contrast = c("D", "C"), transform = "counts",
    method = "adaptive"
  )
  expect_close(set[["two, D"]]$u_star, expected$u_star)
})

test_that("a level that fails is reported with its cause, and the rest go on", {
  shallow <- study$counts
  shallow[, sheet$batch == "one"] <- shallow[, sheet$batch == "one"] %/% 5000 + 1
  warnings <- capture_warnings(set <- by_batch(X = shallow))
  expect_match(warnings, "\"one\" \\(B, C, D\\): Of 600 genes", all = FALSE)
  expect_identical(unique(attr(set, "failures")$by), "one")
  expect_identical(set[["two, B"]]$table, by_batch()[["two, B"]]$table)
  expect_error(
    tellipsoid_many(study$X, "group", by = "group", sample_data = sheet), "No level of `by` could"
  )
})

simulated_cells <- function() {
  testthat::skip_if_not_installed("scuttle")
  withr::local_seed(1)
  cells <- expand.grid(cell = 1:30, sample = paste0("donor", 1:8), type = c("B", "T", "rare"))
  is_rare <- cells$type == "rare" | cells$type == "B" & cells$sample == "donor8"
  cells <- cells[!is_rare | cells$cell <= 4, -1]
  cells$status <- ifelse(as.integer(cells$sample) > 4, "ill", "healthy")
  means <- 3 * exp(matrix(rnorm(400 * 8, sd = 0.2), 400))[, cells$sample]
  is_hit <- cells$type == "T" & cells$status == "ill"
  means[1:10, is_hit] <- 6 * means[1:10, is_hit]
  counts <- matrix(rpois(length(means), means), 400, dimnames = list(paste0("g", 1:400), NULL))
  SingleCellExperiment::SingleCellExperiment(list(counts = counts), colData = cells)
}

test_that("single cells are refused with the call that sums them, whose result works as it is", {
  X <- simulated_cells()
  advice <- conditionMessage(
    expect_error(tellipsoid_many(X, "status", by = "type"), class = "tellipsoid_single_cells")
  )
  call <- str2lang(regmatches(advice, regexpr("scuttle::.*\\)\\]\\)", advice)))
  # Current scuttle calls this deprecated.
  summed <- suppressWarnings(eval(call, list(X = X, colData = SummarizedExperiment::colData)))
  expect_message(
    expect_warning(
      set <- tellipsoid_many(summed, "status", by = "type", fdr = 0.01), "\"rare\".*no sample"
    ),
    "9 samples of fewer than 10 cells: .*\"donor8\" in B \\(4\\)"
  )
  expect_named(set, c("B", "T"))
  expect_setequal(set[["T"]]$top$row, 1:10)
  expect_identical(summary(set)$samples, c(7L, 8L))

  is_kept <- X$type == "B" & X$sample != "donor8"
  counts <- SummarizedExperiment::assay(X)
  sums <- t(rowsum(t(counts[, is_kept]), X$sample[is_kept]))
  expected <- tellipsoid(sums, 1:7 > 4, transform = "counts", method = "adaptive")
  expect_close(set$B$u_star, expected$u_star)
  expect_error(
    tellipsoid_many(counts, X$status, by = X$type, transform = "counts"),
    class = "tellipsoid_single_cells"
  )
})

test_that("a job holds only its own samples, even if the formula's environment has them all", {
  size_of_job <- function() {
    X <- simulate_expression(2000, n = 200, seed = 1)$X
    group <- rep(c("a", "b"), 100)
    input <- as_expression(X)
    job <- level_job(1:10, input, as_model(input, design = ~ factor(group)))
    length(serialize(job, NULL)) / length(serialize(X, NULL))
  }
  expect_lt(size_of_job(), 0.1)
})

test_that("every back end gives identical results, and passes on what the levels say", {
  skip_if_not_installed("BiocParallel")
  skip_if_not_installed("batchtools")
  withr::local_dir(withr::local_tempdir())
  few <- study$counts[1:90, ]
  expected <- suppressWarnings(by_batch(X = few))
  back_ends <- list(
    BiocParallel::SnowParam(2), suppressMessages(BiocParallel::BatchtoolsParam(2, "socket")),
    if (.Platform$OS.type == "unix") BiocParallel::MulticoreParam(2)
  )
  for (back_end in Filter(Negate(is.null), back_ends)) {
    capture.output(warnings <- capture_warnings(
      set <- suppressMessages(by_batch(X = few, BPPARAM = back_end))
    ))
    expect_identical(set, expected)
    expect_length(grep("p-values are untested", warnings), 1)
  }
})

test_that("a worker that dies costs only its own level", {
  skip_if_not_installed("BiocParallel")
  skip_if_not_installed("batchtools")
  skip_on_os("windows")
  profile <- withr::local_tempfile(lines = c(
    "setHook(packageEvent('tellipsoid', 'onLoad'), function(...) suppressMessages(trace(",
    "  'test_hypotheses', where = asNamespace('tellipsoid'), print = FALSE,",
    "  quote(if ('one' %in% job$expression$sample_data$batch) tools::pskill(Sys.getpid(), 9))",
    ")))"
  ))
  expected <- by_batch()[4:6]
  for (back_end in c("SnowParam", "BatchtoolsParam")) {
    # BiocParallel goes on complaining of a broken cluster, so that gets a process of its own.
    set <- in_new_r(study = study, back_end = back_end, profile = profile, {
      Sys.setenv(R_PROFILE_USER = profile)
      setwd(tempdir())
      options <- if (back_end == "SnowParam") list(2) else list(2, "socket")
      suppressWarnings(tellipsoid_many(study$counts, "group",
        by = "batch", sample_data = study$sheet, transform = "counts",
        BPPARAM = do.call(getExportedValue("BiocParallel", back_end), options)
      ))
    })
    expect_identical(as.list(set), as.list(expected))
    expect_output(print(set), "Not tested: \"one\" .*worker died")
  }
})
