# The scale table of docs/speed.md. Each row has its own process. Linux only, for peak memory.

source("tools/tables.R")

measure <- function(genes, samples, method, calls) {
  source("tools/bench/timing.R")
  X <- factor_matrix(genes, samples)
  labels <- rep(1:2, samples / 2)
  times <- replicate(calls, seconds(tellipsoid::tellipsoid(X, labels, method = method)))
  peak <- grep("^VmHWM", readLines("/proc/self/status"), value = TRUE)
  warm <- median(times[-seq_len(calls / 2)])
  c(
    "first (s)" = times[1], "warm (s)" = warm, "warm per gene (us)" = 1e6 * warm / genes,
    "matrix (GB)" = 8 * genes * samples / 1e9,
    "peak (GB)" = as.double(gsub("\\D", "", peak)) * 1024e-9
  )
}

sizes <- data.frame(
  genes = c(12e3, 12e4, 12e5, 85e4), samples = c(100, 100, 100, 500), calls = c(60, 16, 6, 2)
)
for (method in c("paper", "adaptive")) {
  rows <- split(sizes, seq_len(nrow(sizes)))
  names(rows) <- paste(
    format(sizes$genes, big.mark = ",", scientific = FALSE, trim = TRUE), "x", sizes$samples
  )
  print_table(method, tabulate_rows(rows, function(row) callr::r(measure, c(row, method = method))))
}
