seconds <- function(code) {
  start <- Sys.time()
  force(code)
  as.double(Sys.time() - start, units = "secs")
}

# Times two calls in alternating rounds, after warming each up, so that both meet the same machine.
# In a round each side makes a run of calls, whose lengths are in `run`.
race <- function(ours, peer, rounds, warm_up, peer_warm_up = warm_up, run = c(1, 1)) {
  calls <- list(substitute(ours), substitute(peer))
  frame <- parent.frame()
  time <- function(side, count) {
    vapply(seq_len(count), function(i) seconds(eval(calls[[side]], frame)), 1)
  }
  time(2, peer_warm_up)
  time(1, warm_up)
  times <- replicate(rounds, c(median(time(1, run[1])), median(time(2, run[2]))))
  c(ours = median(times[1, ]), peer = median(times[2, ]))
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
