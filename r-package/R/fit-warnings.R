# The conditions under which a ranking should not be trusted.

warn_about_fit <- function(fit) {
  figures <- as.list(fit$diagnostics)
  if (length(fit$duplicates) > 0) {
    warn(
      "Some samples are duplicates: ", enumerate(fit$duplicates), ". Copies are not independent, ",
      "so the statistics are distorted. Keep one of each.",
      class = "tellipsoid_duplicates"
    )
  }
  if (isTRUE(figures$null_genes < 3 * figures$residual_df)) {
    warn(
      "Only ", counted(figures$null_genes, "gene"), " assumed null must determine ",
      figures$residual_df, " sample weights, so the correction mostly fits noise. ",
      "Give more genes, or use limma.",
      class = "tellipsoid_few_genes"
    )
  } else if (length(fit$duplicates) == 0 && isTRUE(figures$explained_share > 0.999)) {
    warn(
      "The residuals predict the group difference almost exactly, so the samples are linearly ",
      "dependent and u* is not to be trusted. Removing a batch effect or centring within groups ",
      "does this. Give the uncorrected values, with the batch in `covariates`.",
      class = "tellipsoid_dependent_samples"
    )
  }
}

warn_if_list_too_long <- function(fit, size) {
  tested <- sum(is_tested(fit))
  candidates <- count_candidates(fit)
  if (size > candidates && candidates < tested) {
    warn_assumed_null_listed(size, candidates)
  } else if (size > tested) {
    warn(
      "R = ", big(size), ", but only ", counted(tested, "gene"), " could be tested and listed.",
      class = "tellipsoid_long_list"
    )
  }
}

warn_assumed_null_listed <- function(size, candidates) {
  warn(
    "R = ", big(size), " reaches into the genes assumed null: only ", big(candidates),
    " are not. Those after them have u* = 0 and are ordered by |t|. Lower R or P.",
    class = "tellipsoid_long_list"
  )
}

# The observed labels are one of the permutations, so the estimated FDR has a floor.
warn_if_fdr_unreachable <- function(fit, fdr) {
  labellings <- fit$diagnostics[["permutations"]] + 1
  if (!isTRUE(1 / labellings > fdr)) {
    return(invisible())
  }
  remedy <- if (fit$diagnostics[["all_permutations"]] == 1) {
    "These samples allow no more. Raise `fdr`, or use method = \"adaptive\"."
  } else {
    "Raise `permutations`."
  }
  warn(
    "Too few permutations to reach an FDR of ", fdr, ": ", labellings, " labellings cannot show ",
    "a rate below ", signif(1 / labellings, 2), ". ", remedy,
    class = "tellipsoid_few_permutations"
  )
}
