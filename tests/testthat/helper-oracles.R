# Each statistic stated slowly in plain R, sharing nothing with the engine. Groups are 1 and 2.

two_sample_fit <- function(X, group) {
  member <- cbind(group == 1, group == 2)
  size <- colSums(member)
  means <- X %*% sweep(member, 2, size, "/")
  residual <- X - tcrossprod(means, member)
  norm <- sqrt(rowSums(residual * residual))
  t <- (means[, 2] - means[, 1]) / norm * sqrt((ncol(X) - 2) / sum(1 / size))
  list(t = t, residual = residual, norm = norm)
}

smallest_t <- function(t, percent) {
  order(abs(t))[seq_len(ceiling(length(t) * percent / 100))]
}

ridge_solve <- function(gram, b) {
  diag(gram) <- diag(gram) + 1e-10
  upper <- chol(gram)
  backsolve(upper, backsolve(upper, b, transpose = TRUE))
}

# The paper's equation as printed, with a c x c matrix.
literal_u <- function(X, group, percent = 50) {
  fit <- two_sample_fit(X, group)
  z <- fit$residual / fit$norm
  null <- smallest_t(fit$t, percent)
  u <- 0 * fit$t
  u[-null] <- fit$t[-null] -
    tcrossprod(z[-null, ], z[null, ]) %*% ridge_solve(tcrossprod(z[null, ]), fit$t[null])
  u
}

# The same from the n x n system. This is also the baseline of the speed benchmark.
dual_u <- function(X, group, percent = 50) {
  fit <- two_sample_fit(X, group)
  null <- smallest_t(fit$t, percent)
  z0 <- fit$residual[null, ] / fit$norm[null]
  w <- ridge_solve(crossprod(z0), crossprod(z0, fit$t[null]))
  u <- fit$t - drop(fit$residual %*% w) / fit$norm
  u[null] <- 0
  u
}

# The same for any t and standardised residuals, by the pseudo-inverse.
svd_u <- function(t, z, percent = 50) {
  null <- smallest_t(t, percent)
  parts <- svd(z[null, ])
  inverse <- ifelse(parts$d > 1e-8, 1 / parts$d, 0)
  u <- t - drop(z %*% parts$v %*% (inverse * crossprod(parts$u, t[null])))
  replace(u, null, 0)
}

unit_rows <- function(x) {
  x / sqrt(rowSums(x^2))
}

# lm() on each gene, testing the design's last column. A missing residual is zero.
lm_fits <- function(X, design) {
  models <- apply(X, 1, function(y) lm(y ~ 0 + design, na.action = na.exclude))
  last <- sapply(models, function(model) utils::tail(coef(summary(model)), 1))
  residual <- t(sapply(models, residuals))
  residual[is.na(residual)] <- 0
  lapply(
    list(effect = last[1, ], t = last[3, ], residual = residual, df = sapply(models, df.residual)),
    unname
  )
}

# Mean null count over observed count at each gene's |u|, made monotone. `null` includes `u`.
counted_fdr <- function(u, null) {
  reached <- function(values) vapply(abs(u), function(x) sum(abs(values) >= x * (1 - 1e-9)), 1)
  rate <- pmin(1, reached(null) / ncol(null) / reached(u))
  vapply(abs(u), function(x) min(rate[abs(u) <= x]), 1)
}

# The paper's joint test: the mean of u^2 over orthonormal contrasts, with the smallest F as null.
joint_u <- function(X, design, tested, percent = 50) {
  genes <- rotate_genes(X, design, tested)
  t <- genes$y / sqrt(rowMeans(genes$r^2))
  z <- unit_rows(genes$r)
  null <- smallest_t(rowMeans(t^2), percent)
  replace(rowMeans((t - z %*% qr.solve(z[null, ], t[null, ]))^2), null, 0)
}

# Each gene's coordinates y along the design's last columns, and its residual coordinates r.
rotate_genes <- function(X, design, tested = 1) {
  last <- ncol(design) - tested + seq_len(tested)
  decomposition <- qr(design)
  coordinates <- unname(X %*% qr.Q(decomposition, complete = TRUE))
  signs <- sign(diag(qr.R(decomposition)))[last]
  list(
    y = sweep(coordinates[, last, drop = FALSE], 2, signs, "*"),
    r = coordinates[, -seq_len(ncol(design))]
  )
}

# eBayes() or treat() with the trend, and with the prior of Smyth (2004) even if the df are unequal.
with_moment_prior <- function(moderate, fit, ...) {
  legacy <- if ("legacy" %in% names(formals(moderate))) list(legacy = TRUE)
  do.call(moderate, c(list(fit, trend = TRUE, ...), legacy))
}
