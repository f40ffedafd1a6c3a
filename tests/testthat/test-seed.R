study <- small_study(genes = 200)
seeded_calls <- function() {
  list(
    simulate_expression(50, seed = 1),
    spike_in(study$X, seed = 1),
    tellipsoid(study$X, study$labels, fdr = 0.1),
    compare_methods(
      replace(study$X, 1:5, NA), study$labels, methods = c("sam", "sva", "edge")
    )$ranks,
    benchmark_methods(study$X, methods = "sam", replicates = 2)$fdr
  )
}

test_that("the user's random state is untouched, and changes no result", {
  skip_if_not_installed("samr")
  skip_if_not_installed("sva")
  withr::local_preserve_seed()
  withr::defer(RNGkind("default"))
  set.seed(5, kind = "L'Ecuyer-CMRG")
  before <- .Random.seed
  first <- suppressMessages(seeded_calls())
  expect_identical(.Random.seed, before)

  RNGkind("Wichmann-Hill")
  rm(".Random.seed", envir = globalenv())
  expect_identical(suppressMessages(seeded_calls()), first)
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind()[1], "Wichmann-Hill")
})

test_that("without a seed, draws follow set.seed()", {
  draw <- function(seed) withr::with_seed(seed, simulate_expression(20)$X)
  expect_identical(draw(1), draw(1))
  expect_false(identical(draw(1), draw(2)))
})
