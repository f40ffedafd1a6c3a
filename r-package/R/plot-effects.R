# The plots that set a gene's two effects side by side.

EFFECT_KINDS <- c("Moved alone", "Moved with its programme", "Stayed behind")

plot_effects <- function(fit, names, n) {
  require_effects(fit, "the plot \"effects\"", has_sign = TRUE)
  rows <- rev(best_rows(fit, which(is_tested(fit))))
  genes <- list2DF(lapply(fit$effects, function(x) x$statistic[rows] * x$se[rows]))
  genes$name <- names[rows]
  is_direct <- has_effect(fit, "direct")[rows]
  kind <- effect_kind(genes$direct, genes$total)
  # Only a direct effect can show that a gene stood out, and only a total one that it moved.
  is_shown <- ifelse(kind == 2, has_effect(fit, "total")[rows], is_direct)
  genes$kind <- factor(ifelse(is_shown, EFFECT_KINDS[kind], "Other"), c(EFFECT_KINDS, "Other"))
  strength <- ifelse(kind == 2, fit$effects$total$statistic[rows], fit$effects$direct$statistic[rows])
  # The kinds take turns, so that each has its best genes named.
  turn <- stats::ave(-abs(strength), genes$kind, FUN = rank)
  ggplot2::ggplot(genes, ggplot2::aes(.data$total, .data$direct)) +
    gene_points(genes, PALETTE[c("vermilion", "blue", "green")]) +
    guide_line(ggplot2::geom_abline) +
    guide_line(ggplot2::geom_hline, yintercept = 0) +
    point_names(genes[intersect(order(turn), which(is_shown)), ], n) +
    gene_axes() +
    ggplot2::labs(
      x = "Total effect (logFC)", y = "Direct effect",
      caption = paste0(
        "Coloured at an FDR of ", counting_fdr(fit$fdr),
        ". On the diagonal, correlated genes predict none of the change"
      )
    )
}

# A gene moved with its programme if under half of its change is direct. It stayed behind if it
# changed by under half of its direct effect, or against it.
effect_kind <- function(direct, total) {
  ifelse(abs(direct) < abs(total) / 2, 2, ifelse(total / direct < 0.5, 3, 1))
}

plot_intervals <- function(fit, names, n) {
  require_effects(fit, "the plot \"intervals\"", has_sign = TRUE)
  rows <- utils::head(best_rows(fit, which(is_tested(fit))), check_whole(n, "n"))
  titles <- paste0(seq_along(rows), ". ", names[rows])
  kinds <- c(total = "Total", direct = "Direct")
  intervals <- do.call(rbind, lapply(names(kinds), function(effect) {
    cbind(
      effect_intervals(fit$effects[[effect]], rows),
      gene = factor(titles, rev(titles)), kind = factor(kinds[[effect]], kinds)
    )
  }))
  mapping <- ggplot2::aes(
    .data$estimate, .data$gene, xmin = .data$CI.L, xmax = .data$CI.R, colour = .data$kind,
    shape = .data$kind
  )
  ggplot2::ggplot(intervals, mapping) +
    ggplot2::geom_pointrange(position = ggplot2::position_dodge(0.6), size = 0.3) +
    guide_line(ggplot2::geom_vline, xintercept = 0) +
    category_scales(kinds, PALETTE[c("blue", "vermilion")]) +
    ggplot2::labs(x = "Effect on the scale of logFC, with its 95% interval", y = NULL)
}
