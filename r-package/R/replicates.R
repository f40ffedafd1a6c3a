# Technical replicates pass for independent samples, and give false genes. Biological neighbours lie
# at every distance, whereas technical ones are set off from the next sample by a gap.

# Squared distances jump this much: for a typical sample, or for any one. A lone outlier makes its
# group's other samples look close, so a single gap must be wider.
TYPICAL_GAP <- 7
SINGLE_GAP <- 20

MAX_REPLICATES <- 8

# Two lanes of one library differ by counting noise alone. At this many reads, a biological
# variation of 5% reaches the limit on their variance, which is relative to that noise.
MIN_LANE_READS <- 400
MAX_LANE_VARIANCE <- 2

# The distances take a square matrix of samples.
MAX_COMPARED_SAMPLES <- 2000

# `means` has each gene's mean, or NA if it was not tested.
warn_if_replicates <- function(expression, study, means) {
  if (sample_count(expression) > MAX_COMPARED_SAMPLES) {
    return(invisible())
  }
  gaps <- neighbour_gaps(relative_distances(most_expressed_values(expression, means), study))
  sides <- row_codes(tested_columns(study))
  gap <- ifelse(sides[gaps$nearest] == sides, gaps$gap, 1)
  limit <- if (isTRUE(stats::median(gap) > TYPICAL_GAP)) TYPICAL_GAP else SINGLE_GAP
  are_lanes <- lane_variances(expression, study, means, gaps$nearest) < MAX_LANE_VARIANCE
  close <- which(gap > limit | are_lanes)
  if (length(close) == 0) {
    return(invisible())
  }
  name <- function(side) {
    describe_samples(expression, expression$columns[side(close, gaps$nearest[close])])
  }
  warn(
    "Some samples are as close as technical replicates are: ",
    enumerate(unique(paste(name(pmin), "and", name(pmax))), most = 3), ". If they come from one ",
    "donor, animal or culture, they are not independent and give false genes. Name that unit in ",
    "`block`.", if (any(are_lanes, na.rm = TRUE)) " Lanes are better summed: edgeR::sumTechReps().",
    class = "tellipsoid_replicates"
  )
}

# The variance between each sample's counts and its neighbour's, over that of counting noise.
lane_variances <- function(expression, study, means, nearest) {
  if (is.null(expression[["counts"]]) || !is.null(study$units)) {
    return(NA)
  }
  rows <- leading_rows(-means, which(!is.na(means)), 500)
  counts <- read_rows(expression$counts, input_rows(expression)[rows])
  vapply(seq_along(nearest), function(j) {
    both <- counts[, j] + counts[, nearest[j]]
    is_deep <- both >= 2 * MIN_LANE_READS
    if (j == nearest[j] || sum(is_deep) < 200) {
      return(NA_real_)
    }
    share <- sum(counts[is_deep, j]) / sum(both[is_deep])
    squares <- (counts[, j] - share * both)^2 / (both * share * (1 - share))
    stats::median(squares[is_deep]) / stats::qchisq(0.5, 1)
  }, numeric(1))
}

# Complete genes from the top tenth, where counting noise hides the least.
most_expressed_values <- function(expression, means) {
  tested <- which(!is.na(means))
  rows <- leading_rows(-means, tested, max(150, length(tested) %/% 10))
  values <- read_rows(expression, spread_over(rows, 200))
  values[!is.na(rowSums(values)), , drop = FALSE]
}

# The squared distance between two samples' residuals, over that of independent samples.
relative_distances <- function(values, study) {
  basis <- qr.Q(qr(full_design(study)))
  residuals <- values - tcrossprod(values %*% basis, basis)
  distances <- function(gram) outer(diag(gram), diag(gram), "+") - 2 * gram
  leverage <- tcrossprod(basis)
  expected <- distances(diag(nrow(basis)) - leverage)
  # A sample that the design fits exactly has no residual to compare.
  is_free <- diag(leverage) < 1 - 1e-6 & nrow(values) >= 20
  is_compared <- expected > 1e-6 & outer(is_free, is_free)
  replace(distances(crossprod(residuals / sqrt(rowSums(residuals^2)))) / expected, !is_compared, NA)
}

# For each sample, its nearest neighbour and the widest jump among its first few distances.
neighbour_gaps <- function(distances) {
  count <- min(MAX_REPLICATES, ncol(distances))
  by_distance <- matrix(order(col(distances), distances), nrow(distances))[seq_len(count), ]
  sorted <- matrix(distances[c(by_distance)], count)
  jumps <- sorted[-1, , drop = FALSE] / pmax(sorted[-count, , drop = FALSE], 1e-12)
  widest <- apply(rbind(1, jumps), 2, max, na.rm = TRUE)
  list(nearest = row(distances)[by_distance[1, ]], gap = widest)
}
