# Runs `code` in a new R process and returns its value. The package is attached there.
in_new_r <- function(code, ..., env = character(), runner = callr::r) {
  testthat::skip_if_not_installed("callr")
  evaluate <- function(code, values) {
    library(tellipsoid)
    eval(code, values, globalenv())
  }
  arguments <- list(
    evaluate, list(substitute(code), list(...)), env = c(callr::rcmd_safe_env(), env)
  )
  if (identical(runner, callr::r)) arguments$timeout <- 300
  do.call(runner, arguments, quote = TRUE)
}

# The names of this process's threads and open files.
process_resources <- function() {
  count_threads <- function() {
    names <- vapply(Sys.glob("/proc/self/task/*/comm"), function(path) {
      tryCatch(readLines(path), condition = function(ended) "")
    }, "")
    sum(startsWith(names, "tellipsoid"))
  }
  # The kernel lists a thread for a moment after Java has joined it.
  for (i in 1:20) if (count_threads() > 0) Sys.sleep(0.05)
  files <- Sys.readlink(Sys.glob("/proc/self/fd/*"))
  list(
    threads = count_threads(),
    spilled = grep("/tellipsoid[0-9]+[.]bin", files, value = TRUE),
    files = length(files)
  )
}
environment(process_resources) <- globalenv()

skip_without_proc <- function() {
  testthat::skip_if_not(dir.exists("/proc/self/task"), "Needs Linux's /proc")
}

# A shell's background job ignores SIGINT, bit 2 of the mask, and its R children may inherit that.
skip_if_interrupts_ignored <- function() {
  mask <- grep("^SigIgn", readLines("/proc/self/status"), value = TRUE)
  last_digit <- strtoi(substring(mask, nchar(mask)), base = 16)
  testthat::skip_if(bitwAnd(last_digit, 2L) > 0, "This process was started with SIGINT ignored")
}
