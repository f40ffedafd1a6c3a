# The screen method of docs/screen.md in plain R, for complete data. `weights` has a column for each
# contrast of the design's coefficients. The results are by gene and contrast, but `df` by contrast.

screen_oracle <- function(X, design, weights) {
  loadings <- design %*% solve(crossprod(design), weights)
  unit <- sqrt(colSums(loadings^2))
  loadings <- sweep(loadings, 2, unit, "/")
  residual_basis <- qr.Q(qr(design), complete = TRUE)[, -seq_len(ncol(design)), drop = FALSE]
  columns <- unname(X %*% cbind(loadings, residual_basis))
  tested <- seq_len(ncol(weights))

  noise <- screen_noise(columns, mean_basis(unname(rowMeans(X)), nrow(X)))
  z <- columns / noise$s
  e <- errors_given_the_rest(z, tested, noise$ridge)

  kurtosis <- value_kurtosis(z[, -tested, drop = FALSE], residual_basis, noise$ridge)
  excess <- kurtosis * unname(colSums(loadings^4))
  df <- 1 / (1 / noise$df + excess / (6 + 4 * excess))
  tau <- vapply(tested, function(k) central_scale(e[, k], df[k]), 1)

  statistic <- sweep(e, 2, tau, "/")
  se <- outer(noise$s, unname(unit) * tau)
  p <- 2 * pt(-abs(statistic), rep(df, each = nrow(X)))
  list(statistic = statistic, p = p, effect = statistic * se, se = se, df = df, kurtosis = kurtosis)
}

# Steps 1 and 2 of the adaptive method, always with two rounds.
screen_noise <- function(columns, predictors) {
  count <- function(weights) sum(weights)^2 / sum(weights^2)
  axes <- whitened_axes(columns, 2)
  weights <- sqrt(axes$precision) / sum(sqrt(axes$precision))
  d0 <- prior_df(rowMeans(axes$squares), ncol(columns), predictors)
  list(
    s = sqrt(posterior_variance(drop(axes$squares %*% weights), count(weights), predictors, d0)),
    df = count(axes$precision) + d0, ridge = 3 * ncol(columns) / mean(axes$precision)
  )
}

ridge_inverse <- function(z, ridge) {
  chol2inv(chol(crossprod(z) + diag(ridge, ncol(z))))
}

# The error of each tested column when all the other columns predict it, with the gene held out.
errors_given_the_rest <- function(z, tested, ridge) {
  inverse <- ridge_inverse(z, ridge)
  solved <- z %*% inverse
  with_gene <- sweep(solved[, tested], 2, diag(inverse)[tested], "/")
  leverage <- rowSums(solved * z) - with_gene * solved[, tested]
  with_gene / (1 - leverage)
}

# The excess kurtosis of one value's own noise. It shows in each sample's residual, once the other
# residuals have predicted what genes share, diluted because a residual mixes several values.
value_kurtosis <- function(residuals, basis, ridge) {
  basis <- basis[rowSums(basis^2) > 1e-8, , drop = FALSE]
  own <- residuals %*% tcrossprod(ridge_inverse(residuals, ridge), basis)
  dilution <- rowSums(tcrossprod(basis)^4) / rowSums(basis^2)^2
  max(0, sum(colMeans(own^4) / colMeans(own^2)^2 - 3) / sum(dilution))
}
