# Each scenario draws a study, with or without signal: X, labels, truth; maybe keep, covariates.

fair <- function(X, n, share = 0.025, genes = nrow(X), missing = 0) {
  function(signal) {
    shifted <- if (signal) round(share * genes) else 0
    up <- round(2 / 3 * shifted)
    panel <- if (genes < nrow(X)) X[sample(nrow(X), genes), ] else X
    study <- spike_in(panel, n = n, up = up, down = shifted - up)
    is.na(study$X) <- runif(length(study$X)) < missing
    study
  }
}

# Each covariate leans towards the groups, and moves every gene by about half its spread.
with_covariates <- function(X, n, count) {
  function(signal) {
    study <- fair(X, n)(signal)
    study$covariates <- matrix(rnorm(n * count) + 0.5 * as.integer(study$labels), n)
    slopes <- matrix(rnorm(nrow(X) * count, sd = 0.5 * apply(study$X, 1, sd)), nrow(X))
    study$X <- study$X + tcrossprod(slopes, study$covariates)
    study
  }
}

# Raises the chosen genes by the fair protocol's effect.
with_shift <- function(X, labels, genes) {
  shift <- 2.5 * sqrt(sum(1 / table(labels))) * apply(X[genes, , drop = FALSE], 1, sd)
  X[genes, ] <- X[genes, ] + outer(shift, as.integer(labels) - 1)
  list(X = X, labels = labels, truth = seq_len(nrow(X)) %in% genes)
}

# The 2.5% of genes most correlated with a random one all move together.
shifted_module <- function(X, n) {
  function(signal) {
    study <- spike_in(X, n = n, up = 0, down = 0)
    closeness <- cor(t(study$X), study$X[sample(nrow(X), 1), ])
    with_shift(study$X, study$labels, head(order(-closeness), signal * 0.025 * nrow(X)))
  }
}

# Each group is ten samples of one processing batch, less a few that change sides.
groups_by_batch <- function(X, batch, swapped = 0) {
  function(signal) {
    large <- names(which(table(batch) >= 10))
    columns <- unlist(lapply(sample(large, 2), function(b) sample(which(batch == b), 10)))
    labels <- factor(rep(c(1, 2, 1, 2), c(10 - swapped, swapped, swapped, 10 - swapped)))
    genes <- sample(nrow(X), signal * 0.025 * nrow(X))
    c(with_shift(X[, columns], labels, genes), keep = 0)
  }
}

filtered_log_cpm <- function(counts, least_cpm, least_samples) {
  edgeR::cpm(counts[rowSums(edgeR::cpm(counts) > least_cpm) >= least_samples, ], log = TRUE)
}

# Two halves of a real study, each with half of each group.
split_in_halves <- function(study) {
  columns <- unlist(lapply(split(seq_along(study$labels), study$labels), sample))
  lapply(split(columns, seq_along(columns) %% 2), function(half) {
    list(X = study$X[, half], labels = study$labels[half])
  })
}
