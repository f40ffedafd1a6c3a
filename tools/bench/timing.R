seconds <- function(code) {
  start <- Sys.time()
  force(code)
  as.double(Sys.time() - start, units = "secs")
}

# Times two calls in alternating rounds, after warming each up, so that both meet the same machine.
# In a round each side makes a run of calls, whose lengths are in `run`. The result is a mean, since
# a median would drop the calls that touch fresh pages, which can be half of all the time.
race <- function(ours, peer, rounds, warm_up, run = c(1, 1), sides = c("ours", "peer")) {
  calls <- list(ours = substitute(ours), peer = substitute(peer))
  frame <- parent.frame()
  time_round <- function(counts) {
    counts <- stats::setNames(rep_len(counts, 2), names(calls))
    vapply(sides, function(side) {
      seconds(for (i in seq_len(counts[[side]])) eval(calls[[side]], frame)) / counts[[side]]
    }, 1)
  }
  time_round(warm_up)
  colMeans(do.call(rbind, replicate(rounds, time_round(run), simplify = FALSE)))
}

# Noise plus five shared factors, filled by column so that it never needs a second copy.
factor_matrix <- function(genes, samples) {
  set.seed(1)
  loadings <- matrix(rnorm(5 * genes), genes)
  X <- matrix(0, genes, samples)
  for (j in seq_len(samples)) {
    X[, j] <- rnorm(genes) + loadings %*% rnorm(5, sd = 0.3)
    if (j %% 10 == 0) gc(full = FALSE)
  }
  X
}
