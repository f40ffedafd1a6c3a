# Clocks, and the data that the benchmarks make for themselves.

seconds <- function(code) {
  start <- Sys.time()
  force(code)
  as.double(Sys.time() - start, units = "secs")
}

# Times two calls in alternating rounds, after warming each up, so that both meet the same machine.
# In a round each side makes a run of calls, whose lengths are in `run`. The result is a mean, since
# a median would drop the calls that touch fresh pages, which can be half of all the time.
race <- function(ours, peer, rounds, warm_up, run = 1) {
  calls <- list(ours = substitute(ours), peer = substitute(peer))
  frame <- parent.frame()
  time_calls <- function(call, count) seconds(for (i in seq_len(count)) eval(call, frame)) / count
  mapply(time_calls, calls, warm_up)
  rowMeans(replicate(rounds, mapply(time_calls, calls, run)))
}

# Linux only.
memory_gb <- function(field) {
  line <- grep(paste0("^", field, ":"), readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("\\D", "", line)) * 1024e-9
}

# Noise plus five shared factors, filled by column so that it never needs a second copy.
factor_matrix <- function(genes, samples) {
  set.seed(1)
  loadings <- matrix(rnorm(5 * genes), genes)
  X <- matrix(0, genes, samples)
  for (j in seq_len(samples)) {
    X[, j] <- rnorm(genes) + loadings %*% rnorm(5, sd = 0.3)
    if (j %% 10 == 0 && genes > 1e5) gc(full = FALSE)
  }
  X
}

# Three against three, and a cohort that shares their factors.
study_with_cohort <- function(genes, cohort) {
  X <- 8 + factor_matrix(genes, 6 + cohort)
  rownames(X) <- paste0("g", seq_len(genes))
  list(X = X[, 1:6], labels = gl(2, 3), background = X[, -(1:6)])
}

# Perturbations of `size` samples each, beside the controls. Each lowers one gene.
synthetic_screen <- function(genes, perturbations, size, controls) {
  targets <- rep(seq_len(perturbations), each = size)
  X <- 8 + factor_matrix(genes, length(targets) + controls)
  lowered <- cbind(targets, seq_along(targets))
  X[lowered] <- X[lowered] - 5
  rownames(X) <- paste0("g", seq_len(genes))
  list(X = X, labels = c(rownames(X)[targets], rep("control", controls)))
}

# A clean CSV file of 50,000 genes and 200 samples.
write_table <- function(kind) {
  logs <- 8 + factor_matrix(5e4, 200)
  values <- switch(kind, decimals = round(logs, 4), counts = round(2^logs))
  path <- tempfile(fileext = ".csv")
  data.table::fwrite(data.frame(gene = paste0("g", 1:5e4), values), path)
  path
}
