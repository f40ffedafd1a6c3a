# Scenarios whose study also has a `background`.

# A study and a cohort from another laboratory, on the genes that both have.
on_common_genes <- function(study, cohort) {
  rows <- which(rownames(study$X) %in% rownames(cohort$X))
  list(
    X = study$X[rows, ], labels = study$labels, chromosome = study$chromosome[rows],
    cohort = cohort$X[rownames(study$X)[rows], ], cohort_labels = cohort$labels
  )
}

# Each of two studies, with the other as its cohort. `labels` gives a study's groups.
both_ways <- function(two, labels = function(study) study$labels) {
  two <- lapply(two, function(study) replace(study, "labels", list(labels(study))))
  Map(on_common_genes, two, rev(two))
}

cell_line_pairs <- function(studies) {
  both_ways(list(Pickrell = studies$pickrell, Geuvadis = studies$geuvadis))
}

blood_pairs <- function(studies, ...) {
  both_ways(list(London = studies$london, India = studies$india), ...)
}

# `cohort` is called after the study is drawn, which is thus the same for any cohort.
with_cohort <- function(draw, cohort) {
  function() {
    study <- draw()
    study$background <- cohort()
    study
  }
}

planted_with_cohort <- function(pair, n, size = ncol(pair$cohort)) {
  with_cohort(fair(pair$X, n), function() pair$cohort[, sort(sample(ncol(pair$cohort), size))])
}

# The cohort is the other laboratory's women, or both its sexes.
sex_with_cohort <- function(pair, n, varies) {
  columns <- varies | pair$cohort_labels == "female"
  with_cohort(local_draws(local_contrast(pair, c("X", "Y")), n), function() pair$cohort[, columns])
}

# The other laboratory's samples, less the differences between their groups.
cohort_less_effect <- function(pair) {
  quietly(limma::removeBatchEffect(pair$cohort, pair$cohort_labels))
}

sex_with_adjusted_cohort <- function(pair, n) {
  cohort <- cohort_less_effect(pair)
  with_cohort(local_draws(local_contrast(pair, c("X", "Y")), n), function() cohort)
}

# Active against latent tuberculosis, the two groups that both blood studies have.
disease_with_adjusted_cohort <- function(pair, n) {
  cohort <- cohort_less_effect(pair)
  pair$labels <- factor(pair$labels, c("LTBI", "PTB"))
  with_cohort(broad_draws(pair, n), function() cohort)
}

# The cohort is the tumours that were not drawn: those with a normal arm, or all of them.
arm_with_cohort <- function(contrast, n, varies) {
  eligible <- which(varies | contrast$labels %in% "0")
  function() {
    columns <- draw_columns(contrast$labels, n)
    cohort <- contrast$X[, setdiff(eligible, columns)]
    c(take_samples(contrast, columns), list(background = cohort))
  }
}

# Genes are planted in one strain, and the other strain is the cohort.
yeast_with_cohort <- function(yeast, strain, n) {
  is_tested <- yeast$labels == strain
  with_cohort(fair(yeast$X[, is_tested], n), function() yeast$X[, !is_tested])
}

# Cohorts of 40 samples that know nothing, or less, of the study's correlation.
poor_cohorts <- function(pair, tissue, n) {
  some <- function(X) X[, sample(ncol(X), 40)]
  own <- pair$cohort
  like_own <- function(values) matrix(values, nrow(own), dimnames = list(rownames(own), NULL))
  cohorts <- list(
    "Noise" = function() like_own(rnorm(40 * nrow(own), rowMeans(own))),
    "Shuffled IDs" = function() like_own(some(own)[sample(nrow(own)), ]),
    "Another tissue" = function() some(tissue$X),
    "Half of the genes" = function() some(own)[sample(nrow(own), nrow(own) / 2), ]
  )
  lapply(cohorts, with_cohort, draw = fair(pair$X, n))
}
