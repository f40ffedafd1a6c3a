# The levels of `by` on BiocParallel's workers.

# A worker that dies takes the whole call with it, so each job then gets a call of its own.
on_workers <- function(jobs, BPPARAM, hypotheses, plan) {
  require_package("BiocParallel", "to use `BPPARAM`")
  if (!inherits(BPPARAM, "BiocParallelParam")) {
    refuse_argument("`BPPARAM` must be a back end, such as BiocParallel::SnowParam(4).")
  }
  if (inherits(BPPARAM, "MulticoreParam") && isNamespaceLoaded("rJava") && is_java_started()) {
    inform("Java is running, and cannot run in a fork, so the levels go to separate processes.")
    BPPARAM <- BiocParallel::SnowParam(BiocParallel::bpnworkers(BPPARAM))
  }
  # A running back end cannot be copied, so local processes replace it if it breaks.
  is_running <- BiocParallel::bpisup(BPPARAM)
  spare <- function() if (is_running) BiocParallel::SnowParam(2) else copy_back_end(BPPARAM)
  run <- function(jobs, back_end = spare()) {
    tryCatch(
      BiocParallel::bplapply(jobs, test_level, hypotheses, plan, BPPARAM = back_end),
      error = function(error) {
        if (length(jobs) > 1) {
          return(unlist(lapply(seq_along(jobs), function(k) run(jobs[k])), recursive = FALSE))
        }
        error <- simpleError(paste("Its worker died, or could not start:", conditionMessage(error)))
        list(failed_level(error, hypotheses))
      }
    )
  }
  with_random_state_kept(run(jobs, if (is_running) BPPARAM else spare()))
}

# A death leaves a back end broken, and batchtools' folder in use, so each call gets its own.
copy_back_end <- function(back_end) {
  copy <- unserialize(serialize(back_end, NULL))
  folder <- if (inherits(copy, "BatchtoolsParam")) copy$registryargs$file.dir
  if (isTRUE(dir.exists(as.character(folder)))) {
    copy$registryargs$file.dir <- tempfile(basename(folder), dirname(folder))
  }
  copy
}
