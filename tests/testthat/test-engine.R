skip_without_proc()

# 240 MB, made without a second copy.
LARGE_MATRIX <- quote({
  set.seed(1)
  X <- rep_len(rnorm(1000003), 3e7)
  dim(X) <- c(3e5, 100)
})

test_that("a 240 MB matrix gives the same result in another package's 128 MB JVM", {
  run <- function(heap) {
    in_new_r(heap = heap, make = LARGE_MATRIX, resources = process_resources, {
      rJava::.jinit(parameters = heap)
      eval(make)
      before <- gc(reset = TRUE)["Vcells", "used"]
      paper <- tellipsoid(X, rep(1:2, 50))$u_star
      growth <- (gc()["Vcells", "max used"] - before) / length(X)
      adaptive <- tellipsoid(X, rep(1:2, 50), method = "adaptive")$u_star
      X[5] <- Inf
      failure <- tryCatch(tellipsoid(X, rep(1:2, 50)), error = conditionMessage)
      list(
        u = unname(c(paper, adaptive)), growth = growth, failure = failure,
        left = c(resources()$spilled, list.files(tempdir(), "^tellipsoid"))
      )
    })
  }
  small <- run("-Xmx128m")
  expect_identical(small$u, run("-Xmx1g")$u)
  expect_lt(small$growth, 0.5)
  expect_match(small$failure, "infinite value")
  expect_identical(small$left, character())
})

test_that("too many samples for the heap are refused with the figures and the remedy", {
  failure <- in_new_r({
    options(java.parameters = "-Xmx128m")
    tryCatch(tellipsoid(matrix(rnorm(6e4), 10), rep(1:2, 3000)), error = conditionMessage)
  })
  expect_match(failure, "6000 samples need [0-9,]+ MB .* [0-9]+ MB is available.*java.parameters")
})

test_that("a failed write is a clear error, and leaves no file", {
  skip_if_not(nzchar(Sys.which("prlimit")), "Needs prlimit")
  outcome <- in_new_r(make = LARGE_MATRIX, resources = process_resources, {
    options(java.parameters = "-Xmx128m")
    engine_info()
    eval(make)
    # A limit on the size of files stands in for a disk that fills up.
    system2("prlimit", c("--fsize=10000000", "--pid", Sys.getpid()))
    list(tryCatch(tellipsoid(X, rep(1:2, 50)), error = conditionMessage), resources()$spilled)
  })
  expect_match(outcome[[1]], "temporary file of 229 MB.*Free some disk space")
  expect_identical(outcome[[2]], character())
})

test_that("Ctrl-C stops the engine and frees its file, and the next call works", {
  skip_if_interrupts_ignored()
  process <- in_new_r(runner = callr::r_bg, make = LARGE_MATRIX, resources = process_resources, {
    options(java.parameters = "-Xmx128m")
    eval(make)
    outcome <- tryCatch(tellipsoid(X, rep(1:2, 50), permutations = 1e4), interrupt = class)
    list(
      outcome = outcome, left = resources(), directory = normalizePath(tempdir()),
      listed = nrow(tellipsoid(X[1:1000, ], rep(1:2, 50))$top)
    )
  })
  withr::defer(process$kill())
  of_child <- function(pattern) Sys.glob(file.path("/proc", process$get_pid(), pattern))
  is_working <- function() {
    names <- try(suppressWarnings(lapply(of_child("task/*/comm"), readLines)), silent = TRUE)
    any(startsWith(unlist(names), "tellipsoid-work"))
  }
  while (process$is_alive() && !is_working()) Sys.sleep(0.1)
  spilled <- grep("tellipsoid[0-9]+[.]bin", Sys.readlink(of_child("fd/*")), value = TRUE)
  process$interrupt()
  process$wait(60000)

  result <- process$get_result()
  expect_identical(dirname(spilled), result$directory)
  expect_identical(result$outcome[1], "interrupt")
  expect_identical(result$left[c("threads", "spilled")], list(threads = 0L, spilled = character()))
  expect_identical(result$listed, 100L)
})

test_that("1,000 calls leak no heap, thread or file", {
  states <- in_new_r(resources = process_resources, {
    study <- simulate_expression(2000, seed = 1)
    state_after <- function(calls) {
      for (i in seq_len(calls)) tellipsoid(study$X, study$labels)
      gc()
      runtime <- rJava::J("java.lang.Runtime")$getRuntime()
      runtime$gc()
      c(resources(), heap = runtime$totalMemory() - runtime$freeMemory())
    }
    lapply(c(20, 1000), state_after)
  })
  expect_identical(states[[2]]$threads, 0L)
  expect_identical(states[[2]]$files, states[[1]]$files)
  # One leaked matrix is 320 kB, so a leak would be 320 MB.
  expect_lt(states[[2]]$heap - states[[1]]$heap, 2e6)
})

test_that("a bar outlasts its work, since results still arrive after the engine is done", {
  work <- function() {
    lapply(c(0.5, 1, 1), progress_reporter("Work", TRUE, environment()))
    cli::cli_progress_num()
  }
  expect_identical(work(), 1L)
  expect_identical(cli::cli_progress_num(), 0L)
})

test_that("long work shows progress unless it is silenced", {
  shown <- in_new_r({
    options(cli.progress_show_after = 0, cli.dynamic = FALSE)
    study <- simulate_expression(seed = 1)
    lapply(c(TRUE, FALSE), function(progress) {
      testthat::capture_messages(
        tellipsoid(study$X, study$labels, permutations = 500, progress = progress)
      )
    })
  })
  expect_match(shown[[1]], "Ranking genes.*%", all = FALSE)
  expect_identical(shown[[2]], character())
})
