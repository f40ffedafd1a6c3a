study <- grouped_study()
sheet <- study$sheet
cohort <- small_study(600, n = c(10, 10), seed = 2)$X
colnames(cohort) <- paste0("other", 1:20)

many <- function(..., X = study$X) tellipsoid_many(X, ..., sample_data = sheet)
single <- function(..., X = study$X) tellipsoid(X, ..., sample_data = sheet)

holed <- with_missing(study$X, 300)
holed[20, 7:11] <- NA
settings <- list(
  paper = list(method = "paper", R = 20),
  permuted = list(method = "paper", fdr = 0.2, permutations = 20, X = holed),
  adaptive = list(method = "adaptive", covariates = c("batch", "age"), fdr = 0.1),
  "missing values" = list(method = "adaptive", X = holed, keep = 0.3),
  counts = list(method = "direct", X = study$counts, transform = "counts", covariates = "age"),
  blocks = list(method = "direct", block = "donor", X = holed),
  cohort = list(method = "adaptive", background = cohort, X = holed),
  "direct with a cohort" = list(method = "direct", background = cohort)
)

for (name in names(settings)) {
  test_that(paste("each element is the single call:", name), {
    tests <- list(b = c("B", "A"), c = c("C", "B"), all = "any", mean = "D - (A + B) / 2")
    if (name == "permuted") tests$mean <- NULL
    set <- do.call(many, c(list("group", tests), settings[[name]]))
    expect_named(set, names(tests))
    for (test in names(tests)) {
      expected <- do.call(single, c(list("group", contrast = tests[[test]]), settings[[name]]))
      expect_same_fit(set[[test]], expected)
    }
  })
}

test_that("tests within and between blocks keep their order, and each its own filter", {
  tests <- list(b = c("B", "A"), sex = "sex", c = "groupC", joint = c("groupB", "groupD"))
  options <- list(
    design = ~ sex + group, block = "donor", X = study$counts, transform = "counts",
    method = "paper"
  )
  set <- do.call(many, c(list(contrasts = tests), options))
  expect_named(set, names(tests))
  expect_same_fit(set$b, do.call(single, c(list(contrast = tests$b), options)))
  for (name in names(tests)[-1]) {
    expect_same_fit(set[[name]], do.call(single, c(list(coef = tests[[name]]), options)))
  }
})

test_that("\"each\" and \"pairs\" follow the reference, with labels or a formula", {
  effect <- function(b, a) {
    unname(rowMeans(study$X[, sheet$group == b]) - rowMeans(study$X[, sheet$group == a]))
  }
  for (set in list(
    many("group", reference = "C"), many(design = ~ batch + group, reference = "C"),
    many(design = ~ 0 + group + batch, coef = "group", reference = "C")
  )) {
    expect_named(set, c("A", "B", "D"))
    for (name in names(set)) expect_close(set[[name]]$table$logFC, effect(name, "C"))
  }
  set <- many("group", "pairs")
  expect_named(set, c("B vs A", "C vs A", "D vs A", "C vs B", "D vs B", "D vs C"))
  expect_close(set[["D vs B"]]$table$logFC, effect("D", "B"))
  expect_named(many(rep(c(0, 15, 120), 8)), c("15", "120"))
  expect_close(many("group", contrast = c("D", "B"))[[1]]$table$logFC, effect("D", "B"))
})

test_that("a matrix from makeContrasts() gives limma-trend's test of each column", {
  design <- model.matrix(~ 0 + group + age, sheet)
  texts <- c("groupB - groupA", "groupD - (groupB + groupC)/2", "age")
  weights <- limma::makeContrasts(contrasts = texts, levels = design)
  expected <- limma::contrasts.fit(limma::lmFit(study$X, design), weights)
  expected <- limma::eBayes(expected, trend = TRUE)
  for (contrasts in list(weights, texts)) {
    set <- many(design = design, contrasts = contrasts, keep = 1, trend = TRUE)
    expect_named(set, texts)
    expect_close(sapply(set, `[[`, "u_star"), expected$t)
  }
})

test_that("the data are prepared and handed over once", {
  calls <- in_new_r(study = study, {
    for (step in c("read_counts", "engine_append")) {
      trace(step, bquote(message(.(step))), print = FALSE, where = asNamespace("tellipsoid"))
    }
    testthat::capture_messages(
      tellipsoid_many(study$counts, study$sheet$group, "pairs", transform = "counts")
    )
  })
  expect_identical(trimws(calls), c("read_counts", "engine_append"))
})

test_that("a warning for every contrast comes once, and one for some names them", {
  warnings <- capture_warnings(many("group", "pairs", X = study$X[1:60, ]))
  expect_length(warnings, 1)
  expect_match(warnings, "^The adaptive method's p-values are untested")
  tests <- list(first = "groupA", difference = "groupB - groupA", second = "groupB")
  warnings <- capture_warnings(many(design = ~ 0 + group, contrasts = tests))
  expect_match(warnings[1], "^In \"first\", and likewise in \"second\": .* no intercept")
  expect_length(grep("no intercept", warnings), 1)
})

test_that("a request that cannot be met says what can", {
  refusals <- list(
    "In \"bad\": `contrast` must be" = list("group", list(good = "B - A", bad = c("B", "Q"))),
    "\"age\" is not one" = list(design = ~ group + age),
    "is not one" = list(design = model.matrix(~group, sheet)),
    "its own name" = list("group", list(a = "B - A", a = "C - A")),
    "no empty element" = list("group", list()),
    "leave out `coef`" = list(design = ~group, contrasts = list(a = 2), coef = 2),
    "Unknown argument: fdrr" = list("group", fdrr = 0.1),
    "an unnamed one" = list("group", "each", 100),
    "`keep` does not apply" = list("group", method = "direct", keep = 1),
    "raise `threads`" = list("group", BPPARAM = 2)
  )
  for (text in names(refusals)) {
    expect_error(do.call(many, refusals[[text]]), text, fixed = TRUE, class = "tellipsoid_error")
  }
})

test_that("one bar covers every contrast and level, and never falls", {
  shown <- in_new_r(study = study, {
    options(cli.progress_show_after = 0, cli.dynamic = FALSE)
    testthat::capture_messages(tellipsoid_many(
      study$X, "group", by = "batch", sample_data = study$sheet, method = "paper",
      permutations = 10, progress = TRUE
    ))
  })
  bars <- grep("%", shown, value = TRUE)
  expect_match(bars, "Testing contrasts")
  expect_false(is.unsorted(as.integer(sub(".* ([0-9]+)%.*", "\\1", bars))))
})

test_that("Ctrl-C stops all the levels, and the next call works", {
  skip_without_proc()
  skip_if_interrupts_ignored()
  started <- withr::local_tempfile()
  process <- in_new_r(runner = callr::r_bg, started = started, resources = process_resources, {
    X <- simulate_expression(5000, n = 120, seed = 1)$X
    run <- function(...) tellipsoid_many(X, rep(1:4, 30), by = rep(1:2, each = 60), ...)
    run()
    outcome <- tryCatch(interrupt = class, {
      file.create(started)
      run(method = "paper", permutations = 1e5)
    })
    list(outcome = outcome[1], threads = resources()$threads, next_call = length(run()))
  })
  withr::defer(process$kill())
  while (process$is_alive() && !file.exists(started)) Sys.sleep(0.1)
  Sys.sleep(1)
  process$interrupt()
  process$wait(60000)
  expect_identical(process$get_result(), list(outcome = "interrupt", threads = 0L, next_call = 6L))
})

test_that("fission gives a list for each time point, and for each time point's strains", {
  fission <- public_study("fission")
  samples <- transform(fission$samples, minute = as.double(as.character(minute)))
  ours <- function(...) {
    tellipsoid_many(fission$x, ...,
      sample_data = samples, transform = "counts", keep = 1, trend = TRUE
    )
  }
  limma_t <- function(counts, design) {
    limma::eBayes(limma::lmFit(edger_log_cpm(counts, design = design), design), trend = TRUE)$t
  }
  times <- ours("minute", covariates = "strain")
  expect_named(times, c("15", "30", "60", "120", "180"))
  expected <- limma_t(fission$x, model.matrix(~ strain + factor(minute), samples))
  expect_close(sapply(times, `[[`, "u_star")[rownames(expected), ], expected[, 3:7])

  strains <- ours("strain", by = "minute", reference = "wt")
  expect_named(strains, c("0", names(times)))
  at <- samples$minute == 30
  expected <- limma_t(fission$x[, at], cbind(1, samples$strain[at] != "wt"))
  expect_close(strains[["30"]]$u_star[rownames(expected)], expected[, 2])
})
