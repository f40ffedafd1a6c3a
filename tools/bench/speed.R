# The speed tables of docs/speed.md: whole calls from R, beside a peer in the same process.

source("tools/studies.R")
source("tools/tables.R")

prostate_file <- tempfile(fileext = ".rds")
saveRDS(load_prostate(), prostate_file, compress = FALSE)

# Runs a function of the prostate study in a new process, where the package is not yet loaded.
in_new_process <- function(work, env = character(), runner = callr::r) {
  run <- function(work, file) {
    source("tests/testthat/helper-oracles.R")
    source("tools/bench/timing.R")
    work(readRDS(file))
  }
  runner(run, list(work, prostate_file), env = c(callr::rcmd_safe_env(), env))
}

small_races <- function(run = 1, sides = c("ours", "peer")) {
  rounds <- 120 / run
  force(sides)
  list(
    "Prostate, paper method; baseline" = function(s) {
      group <- as.integer(s$labels)
      race(tellipsoid::tellipsoid(s$X, s$labels), dual_u(s$X, group), rounds, 20, run, sides)
    },
    "Prostate, adaptive; limma" = function(s) {
      race(
        tellipsoid::tellipsoid(s$X, s$labels, method = "adaptive"),
        limma::eBayes(limma::lmFit(s$X, model.matrix(~ s$labels))), rounds / 2, 20, run, sides
      )
    },
    "Prostate, only rJava's copy; baseline" = function(s) {
      if ("ours" %in% sides) tellipsoid::engine_info()
      race(
        rJava::.jcall("java/util/Arrays", "[D", "copyOf", s$X, 0L),
        dual_u(s$X, as.integer(s$labels)), rounds, 20, run, sides
      )
    }
  )
}

long_races <- list(
  "200,000 x 400, paper method; baseline" = function(s) {
    X <- factor_matrix(2e5, 400)
    race(tellipsoid::tellipsoid(X, rep(1:2, 200)), dual_u(X, rep(1:2, 200)), 5, 2)
  },
  "Prostate, 100 permutations; samr" = function(s) {
    input <- list(x = s$X, y = as.integer(s$labels), logged2 = TRUE)
    race(
      tellipsoid::tellipsoid(s$X, s$labels, fdr = 0.05, permutations = 100),
      capture.output(invisible(samr::samr(input, "Two class unpaired", nperms = 100))), 5, 2
    )
  },
  "Prostate, paper method; literal solve" = function(s) {
    group <- as.integer(s$labels)
    race(tellipsoid::tellipsoid(s$X, s$labels), literal_u(s$X, group), 3, c(20, 0), c(10, 1))
  }
)

summarise_times <- function(times) {
  ratios <- times["ours", ] / times["peer", ]
  c(apply(times, 1, median), ratio = median(ratios), least = min(ratios), most = max(ratios))
}

# A small study's times depend on where malloc's heap happens to end, so it gets five processes.
print_races <- function(title, small, long = list(), env = character()) {
  measure <- function(work, processes) replicate(processes, in_new_process(work, env))
  results <- c(lapply(small, measure, 5), lapply(long, measure, 1))
  print_table(title, tabulate_rows(results, summarise_times))
}

print_separate_races <- function(title) {
  measure <- function(ours, peer) replicate(5, c(in_new_process(ours), in_new_process(peer)))
  results <- Map(measure, small_races(sides = "ours"), small_races(sides = "peer"))
  print_table(title, tabulate_rows(results, summarise_times))
}

print_races("Seconds and ratios, with the default allocator and kernel", small_races(), long_races)
print_races("In runs of 30 calls", small_races(run = 30))
print_separate_races("Each side in a process of its own")
print_races(
  "The allocator keeps its pages", small_races(), long_races[1:2],
  c(MALLOC_MMAP_MAX_ = "0", MALLOC_TRIM_THRESHOLD_ = "68719476736")
)
# OpenBLAS falls back to an older kernel on a processor that it does not know.
has_feature <- function(feature) any(grepl(feature, readLines("/proc/cpuinfo"), fixed = TRUE))
kernels <- names(Filter(has_feature, c(SkylakeX = "avx512f", Haswell = "avx2")))
if (length(kernels) > 0) {
  print_races(
    paste("OpenBLAS told to use its widest kernel,", kernels[1]),
    small_races()[1], long_races[1], c(OPENBLAS_CORETYPE = kernels[1])
  )
}

first_call_excess <- function(s) {
  call <- function() tellipsoid::tellipsoid(s$X, s$labels)
  first <- seconds(call())
  first - median(replicate(30, seconds(call())))
}

odp_time <- function(s) {
  seconds(tellipsoid::compare_methods(s$X, s$labels, methods = "odp"))
}

interrupt_delay <- function() {
  process <- in_new_process(runner = callr::r_bg, function(s) {
    tryCatch(
      tellipsoid::tellipsoid(s$X, s$labels, permutations = 1e4), interrupt = function(i) Sys.time()
    )
  })
  Sys.sleep(4)
  sent <- Sys.time()
  process$interrupt()
  process$wait()
  as.double(process$get_result() - sent, units = "secs")
}

single <- list(
  "First call, less a warm one" = function() in_new_process(first_call_excess),
  "ODP on prostate, as the first call" = function() in_new_process(odp_time),
  "From Ctrl-C to the prompt" = interrupt_delay
)
print_table("Seconds, over 5 new processes", tabulate_rows(single, function(measure) {
  times <- replicate(5, measure())
  c(median = median(times), worst = max(times))
}))
