# Scenarios that plant known changes in real samples. Each returns a function that draws a study:
# X, labels and truth, and maybe keep, covariates, block or counts.

fair <- function(X, n, share = 0.025, genes = nrow(X), missing = 0) {
  function(signal = TRUE) {
    shifted <- if (signal) round(share * genes) else 0
    up <- round(2 / 3 * shifted)
    panel <- if (genes < nrow(X)) X[sample(nrow(X), genes), ] else X
    study <- tellipsoid::spike_in(panel, n = n, up = up, down = shifted - up)
    if (missing > 0) is.na(study$X) <- runif(length(study$X)) < missing
    study
  }
}

# Each covariate leans towards the groups, and moves every gene by about half its spread.
with_covariates <- function(X, n, count) {
  function(signal = TRUE) {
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
  list(X = X, labels = labels, truth = seq_len(nrow(X)) %in% genes, shift = shift[order(genes)])
}

# The fair protocol with every planted gene raised, and their `shift`s in the order of the rows.
known_shifts <- function(X, n) {
  function() {
    values <- X[, sample(ncol(X), n)]
    varying <- which(two_sample_fit(values, rep(1:2, each = n / 2))$norm > 1e-8)
    with_shift(values, gl(2, n / 2), sample(varying, 0.025 * nrow(X)))
  }
}

# The 2.5% of genes most correlated with a random one all move together.
shifted_module <- function(X, n) {
  function(signal = TRUE) {
    study <- tellipsoid::spike_in(X, n = n, up = 0, down = 0)
    closeness <- cor(t(study$X), study$X[sample(nrow(X), 1), ])
    with_shift(study$X, study$labels, head(order(-closeness), signal * 0.025 * nrow(X)))
  }
}

# Each group is ten samples of one processing batch, less a few that change sides.
groups_by_batch <- function(X, batch, swapped = 0) {
  function(signal = TRUE) {
    large <- names(which(table(batch) >= 10))
    columns <- unlist(lapply(sample(large, 2), function(b) sample(which(batch == b), 10)))
    labels <- factor(rep(c(1, 2, 1, 2), c(10 - swapped, swapped, swapped, 10 - swapped)))
    genes <- sample(nrow(X), signal * 0.025 * nrow(X))
    c(with_shift(X[, columns], labels, genes), keep = 0)
  }
}

# The effect that the fair protocol gives 3 against 3, whatever the number of samples, in standard
# deviations of the whole study.
fixed_effect <- function(X, n) {
  shift <- 2.5 * sqrt(4 / 6) * apply(X, 1, sd)
  function() {
    truth <- seq_len(nrow(X)) %in% sample(nrow(X), round(0.025 * nrow(X)))
    signs <- sample(c(1, 1, -1), nrow(X), replace = TRUE)
    values <- X[, sample(ncol(X), n)] + outer(truth * signs * shift, rep(0:1, each = n / 2))
    list(X = values, labels = gl(2, n / 2), truth = truth)
  }
}

# Several groups of one size. Each planted gene moves up or down in one group, at random, by the
# fair protocol's effect for two such groups.
several_groups <- function(X, groups, size) {
  function() {
    values <- X[, sample(ncol(X), groups * size)]
    labels <- gl(groups, size)
    genes <- sample(nrow(X), round(0.025 * nrow(X)))
    is_moved <- outer(sample(groups, length(genes), replace = TRUE), as.integer(labels), "==")
    shift <- 2.5 * sqrt(2 / size) * apply(values[genes, ], 1, sd)
    values[genes, ] <- values[genes, ] + sample(c(-1, 1), length(genes), TRUE) * shift * is_moved
    list(X = values, labels = labels, truth = seq_len(nrow(X)) %in% genes)
  }
}

# Binomial thinning (Gerard 2020): 5% of the expressed genes lose half their reads in one group or
# the other, and whole samples are thinned so that depths differ by up to `depths` times.
thinned <- function(counts, n, depths = 10) {
  expressed <- which(rowMeans(counts) >= 10)
  function() {
    labels <- gl(2, n / 2)
    genes <- sample(expressed, round(0.05 * length(expressed)))
    share <- matrix(depths^-runif(n), nrow(counts), n, byrow = TRUE)
    is_halved <- outer(sample(2, length(genes), replace = TRUE), as.integer(labels), "==")
    share[genes, ] <- share[genes, ] / (1 + is_halved)
    drawn <- counts[, sample(ncol(counts), n)]
    drawn[] <- rbinom(length(drawn), drawn, share)
    kept <- edgeR::filterByExpr(drawn, group = labels)
    drawn <- drawn[kept, ]
    list(X = log_cpm(drawn), counts = drawn, labels = labels, truth = which(kept) %in% genes)
  }
}

# Random labels between the donors, each of whom gave several samples. Nothing is planted.
between_donors <- function(X, donor) {
  donor <- factor(donor)
  function() {
    labels <- factor(sample(rep_len(1:2, nlevels(donor))))[donor]
    list(X = X, labels = labels, block = donor, truth = logical(nrow(X)))
  }
}

# Two of RNA-seq and two of arrays. The screen's rule for its tails was chosen with the first two.
four_studies <- function(studies) {
  list(
    Pickrell = studies$pickrell$X, Prostate = studies$prostate$X,
    Glioblastoma = studies$glioblastoma$X, ALL = studies$leukaemia$X
  )
}

# Of 60 samples, 12 are controls, and the rest fall at random into perturbations of `size`. Each of
# those moves 20 genes of its own, up or down by 4 standard errors. `truth` has a column for each.
planted_screen <- function(X, size) {
  groups <- data.frame(group = factor(c(rep(0, 12), rep(seq_len(48 / size), each = size))))
  design <- stats::model.matrix(~group, groups)
  function() {
    values <- X[, sample(ncol(X), 60)]
    spread <- apply(values, 1, sd)
    values <- values[spread > 0, ]
    truth <- replicate(48 / size, seq_len(nrow(values)) %in% sample(nrow(values), 20))
    signs <- sample(c(-1, 1), length(truth), replace = TRUE)
    shift <- 4 * sqrt(1 / size + 1 / 12) * spread[spread > 0] * signs * truth
    list(
      X = values + tcrossprod(shift, design[, -1]), design = design,
      weights = coefficient_weights(design, -1), truth = truth
    )
  }
}
