# How far the paper's list depends on P.

plot_sensitivity <- function(fit, X, assay, P) {
  shares <- list_shares_by_percent(fit, X, assay, P)
  ggplot2::ggplot(shares, ggplot2::aes(.data$P, .data$share, colour = .data$against)) +
    guide_line(ggplot2::geom_vline, xintercept = fit$settings$P) +
    ggplot2::geom_line() +
    ggplot2::geom_point(ggplot2::aes(shape = .data$against), size = 2) +
    category_scales(unique(shares$against)) +
    ggplot2::scale_y_continuous(limits = c(0, 1), labels = percent) +
    ggplot2::labs(
      x = "P: percentage of genes assumed null",
      y = paste("Share of the top", counted(nrow(fit$top), "gene"))
    )
}

list_shares_by_percent <- function(fit, X, assay, P) {
  size <- nrow(fit$top)
  if (fit$settings$method != "paper" || size == 0) {
    refuse_plot("This plot needs a fit by the paper's method, with a gene in its list.")
  }
  if (is.null(X)) {
    refuse_plot(
      "This plot runs the analysis again, so it needs the data: plot(fit, \"sensitivity\", X = X)."
    )
  }
  P <- sort(unique(c(vapply(P, check_null_percent, numeric(1)), fit$settings$P)))
  lists <- lapply(P, function(percent) {
    settings <- as_settings("paper", percent, fit$settings$correlation)
    which(refit(fit, X, assay, settings)$rank <= size)
  })
  by_t <- paste("Also in the list by", ordinary_statistic(fit))
  share_in <- function(rows) vapply(lists, function(listed) mean(listed %in% rows), numeric(1))
  data.frame(
    P = P,
    against = rep(c("Also in this fit's list", by_t), each = length(P)),
    share = c(share_in(fit$top$row), share_in(which(fit$table$t_rank <= size)))
  )
}
