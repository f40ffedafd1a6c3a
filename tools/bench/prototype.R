# The yardstick for the adaptive method: its simplest form, with no held-out errors, no effective
# degrees of freedom, and the share to keep judged from the strong axes alone.

prototype_fit <- function(X, labels, keep = NULL) {
  rotated <- rotate_genes(X, cbind(1, as.integer(labels)))
  nu <- ncol(rotated$r)
  total <- rowSums(rotated$r^2) / nu
  own <- total
  for (round in 1:2) {
    covariance <- shrunk_scatter(rotated$r, own)
    upper <- chol(covariance)
    white <- rotated$r %*% backsolve(upper, diag(nu))
    own <- rowSums(white^2) / nu
  }
  moderated <- limma::squeezeVar(own, nu)
  s <- sqrt(moderated$var.post)
  df <- nu + moderated$df.prior
  fit <- newton_bisquare(white / s, rotated$y / s, df)
  if (is.null(keep)) keep <- strong_axis_excess(covariance, backsolve(upper, fit$w))
  variance <- (1 - keep) * (central_scale(fit$e, df) * s)^2 +
    keep * limma::squeezeVar(total, nu)$var.post
  statistic <- ((1 - keep) * fit$e * s + keep * rotated$y) / sqrt(variance)
  list(statistic = statistic, p = 2 * pt(-abs(statistic), df))
}

prototype_statistic <- function(X, labels) {
  prototype_fit(X, labels)$statistic
}

newton_bisquare <- function(a, b, df) {
  inverse <- chol2inv(chol(crossprod(a)))
  w <- inverse %*% crossprod(a, b)
  e <- drop(b - a %*% w)
  for (i in 1:50) {
    scale <- median(abs(e)) / qt(0.75, df)
    u2 <- pmin((e / (4.685 * scale))^2, 1)
    step <- inverse %*% crossprod(a, e * (1 - u2)^2) / max(mean((1 - u2) * (1 - 5 * u2)), 0.5)
    change <- drop(a %*% step)
    w <- w + step
    e <- e - change
    if (sqrt(mean(change^2)) < 1e-3 * scale) break
  }
  list(w = w, e = e)
}

strong_axis_excess <- function(covariance, w) {
  axes <- eigen(covariance, symmetric = TRUE)
  floor <- 1 / mean(1 / axes$values)
  z <- drop(crossprod(axes$vectors, w)) * sqrt(length(w)) / (1 - floor / axes$values)
  z <- z[axes$values > 1.5 * floor]
  if (length(z) == 0) 0 else max(0, 1 - (1 + 2 * sqrt(2 / length(z))) / mean(z^2))
}
