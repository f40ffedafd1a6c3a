# The adaptive method of docs/adaptive.md in plain R, for complete data, on limma's squeezeVar().

adaptive_oracle <- function(X, design, keep = NULL) {
  rotated <- rotate_genes(X, design)
  y <- rotated$y
  r <- rotated$r
  m <- nrow(r)
  nu <- ncol(r)
  count <- function(weights) sum(weights)^2 / sum(weights^2)

  own <- rowSums(r^2) / nu
  plain <- limma::squeezeVar(own, nu)
  for (round in seq_len(if (nu < 60) 2 else 1)) {
    axes <- eigen(shrunk_scatter(r, own), symmetric = TRUE)
    precision <- 1 / axes$values
    white2 <- (r %*% sweep(axes$vectors, 2, sqrt(precision), "*"))^2
    own <- rowSums(white2) / nu
  }
  floor <- 1 / mean(precision)
  weights <- sqrt(precision) / sum(sqrt(precision))
  d0 <- min(limma::squeezeVar(own, nu)$df.prior, 1e6)
  s <- sqrt(posterior_given_df(drop(white2 %*% weights), count(weights), d0))

  fit <- held_out_bisquare(r / s, y / s, 3 * nu * floor, count(weights) + d0)
  tau <- central_scale(fit$e, count(weights) + d0)
  at <- function(rho) {
    ((1 - rho) * fit$e * s + rho * y) / sqrt((1 - rho) * (tau * s)^2 + rho * plain$var.post)
  }
  if (is.null(keep)) {
    keep <- max(
      tail_keep(at, m), bulk_keep(tau^2 * (1 - mean(fit$h)) / floor, precision * floor, m)
    )
  }
  inverse_df <- (1 - keep) * (1 / (count(precision) + min(d0, plain$df.prior)) + 6 / m) +
    keep / min(nu + plain$df.prior, m * nu)
  list(statistic = at(keep), p = 2 * pt(-abs(at(keep)), 1 / inverse_df), keep = keep)
}

posterior_given_df <- function(v, df, d0) {
  log_bias <- function(d) digamma(d / 2) - log(d / 2)
  prior <- exp(mean(log(pmax(v, 1e-5 * median(v)))) - log_bias(df) + log_bias(d0))
  (d0 * prior + df * v) / (d0 + df)
}

held_out_bisquare <- function(a, b, ridge, df) {
  solver <- solve(crossprod(a) + diag(ridge, ncol(a)), t(a))
  h <- rowSums(a * t(solver))
  held_out <- function(cleaned) b - (drop(a %*% (solver %*% cleaned)) - h * cleaned) / (1 - h)
  scale_of <- function(e) median(abs(e)) / qt(0.75, df)
  e <- previous <- held_out(b)
  for (step in 2:25) {
    cleaned <- b - e + e * (1 - pmin((e / (4.685 * scale_of(previous)))^2, 1))^2
    previous <- e
    e <- held_out(cleaned)
    if (sqrt(mean((e - previous)^2)) < 1e-3 * scale_of(e)) break
  }
  list(e = e, h = h)
}

tail_keep <- function(at, m) {
  top <- min(max(20, ceiling(m / 100)), ceiling(m / 10))
  grid <- 0:10 / 10
  contrast <- vapply(grid, function(rho) {
    size <- sort(abs(at(rho)), decreasing = TRUE)
    mean(size[seq_len(top)]) / median(size)
  }, 1)
  max(0, grid[contrast > contrast[1] * (1 + 1 / sqrt(m))])
}

bulk_keep <- function(ratio, relative, m) {
  z <- log(ratio) / sqrt(2 * mean((relative - 1)^2) / (length(relative) + 2) + 12 / m)
  max(0, 1 - 1 / ratio) * min(1, max(0, z - 1.5))
}
