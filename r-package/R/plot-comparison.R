#' Plot a comparison or a benchmark
#'
#' For a comparison, `"overlap"` shows how many genes each two lists share, and `"agreement"` shows
#' how far each method's list agrees with the first method's as both grow. For a benchmark, the plot
#' shows each method's false discovery rate in each replicate.
#'
#' @param x A result of [compare_methods()] or [benchmark_methods()].
#' @param type `"overlap"` or `"agreement"`.
#' @param ... Not used.
#' @return A ggplot object.
#' @examples
#' study <- simulate_expression(seed = 1)
#' cmp <- compare_methods(study$X, study$labels, methods = c("tellipsoid", "adaptive", "t", "odp"))
#' plot(cmp)
#' plot(cmp, "agreement")
#' @export
plot.tellipsoid_comparison <- function(x, type = "overlap", ...) {
  check_result(x, "tellipsoid_comparison", "x")
  check_no_dots(...)
  methods <- x$summary$method[is.na(x$summary$error)]
  if (length(methods) < 2) {
    refuse_plot("This plot needs two methods that ran, and not ", length(methods), ".")
  }
  figure <- switch(check_choice(type, "type", c("overlap", "agreement")),
    overlap = plot_overlap(x, methods),
    agreement = plot_agreement(x, methods)
  )
  figure + plot_subtitle(x$contrast) + plot_theme(legend_keys = length(methods) - 1)
}

plot_overlap <- function(comparison, methods) {
  size <- nrow(comparison$top)
  cells <- expand.grid(across = methods, down = rev(methods))
  cells$shared <- as.matrix(comparison$overlap)[as.matrix(cells)]
  ggplot2::ggplot(cells, ggplot2::aes(.data$across, .data$down)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$shared), colour = "white", show.legend = FALSE) +
    ggplot2::geom_text(ggplot2::aes(label = .data$shared), size = min(3.9, 36 / length(methods))) +
    ggplot2::scale_fill_gradient(low = "white", high = PALETTE[["sky"]], limits = c(0, size)) +
    ggplot2::scale_x_discrete(guide = ggplot2::guide_axis(angle = 45)) +
    ggplot2::coord_fixed(expand = FALSE) +
    ggplot2::labs(x = NULL, y = NULL, title = paste("Genes shared by the lists of", big(size)))
}

plot_agreement <- function(comparison, methods) {
  first <- comparison$ranks[[methods[1]]]
  longest <- min(10 * nrow(comparison$top), max(first, na.rm = TRUE))
  curves <- do.call(rbind, lapply(methods[-1], function(method) {
    # A gene is in both lists from the larger of its two ranks on.
    shared <- cumsum(tabulate(pmax(first, comparison$ranks[[method]]), longest))
    data.frame(method = method, size = seq_len(longest), share = shared / seq_len(longest))
  }))
  curves$method <- factor(curves$method, methods[-1])
  # The marks are staggered, so that curves that coincide both show.
  marks <- do.call(rbind, Map(function(curve, offset) {
    curve[unique(round(longest^seq(offset, 1, by = 0.15))), ]
  }, split(curves, curves$method), 0.15 * seq_along(methods[-1]) / length(methods[-1])))
  ggplot2::ggplot(curves, ggplot2::aes(.data$size, .data$share, colour = .data$method)) +
    guide_line(ggplot2::geom_vline, xintercept = nrow(comparison$top)) +
    ggplot2::geom_line(ggplot2::aes(linetype = .data$method)) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$method), data = marks, size = 2) +
    method_scales(methods[-1]) +
    ggplot2::scale_x_log10() +
    ggplot2::scale_y_continuous(limits = c(0, 1), labels = percent) +
    ggplot2::labs(x = "Genes in each list", y = paste("Shared with", methods[1]))
}

#' @rdname plot.tellipsoid_comparison
#' @export
plot.tellipsoid_benchmark <- function(x, ...) {
  check_no_dots(...)
  scores <- as.data.frame(x)[!is.na(x$fdr), ]
  if (nrow(scores) == 0) {
    refuse_plot("No method ran, so there is nothing to plot. See the `error` column.")
  }
  in_order <- function(values) factor(values, unique(values))
  scores$method <- in_order(scores$method)
  scores$panel <- in_order(paste("R =", big(scores$R)))
  if (nlevels(scores$method) > length(PALETTE)) {
    return(plot_many_methods(scores))
  }
  ggplot2::ggplot(scores, ggplot2::aes(.data$replicate, .data$fdr, colour = .data$method)) +
    ggplot2::geom_line(ggplot2::aes(linetype = .data$method), linewidth = 0.3) +
    ggplot2::geom_point(ggplot2::aes(shape = .data$method)) +
    method_scales(levels(scores$method)) +
    ggplot2::scale_x_continuous(breaks = function(range) unique(round(pretty(range)))) +
    ggplot2::scale_y_continuous(limits = c(0, 1)) +
    ggplot2::facet_wrap("panel") +
    ggplot2::labs(x = "Replicate", y = "False share of the list (FDR)") +
    plot_theme(legend_keys = nlevels(scores$method))
}

# So many lines would hide each other, so each method gets a row.
plot_many_methods <- function(scores) {
  is_drawn <- function(scale) !"linetype" %in% scale$aesthetics
  ggplot2::ggplot(scores, ggplot2::aes(.data$fdr, .data$method)) +
    ggplot2::geom_boxplot(outlier.shape = NA, colour = "grey40") +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$method, shape = .data$method),
      position = ggplot2::position_jitter(0, 0.2, seed = 1), show.legend = FALSE
    ) +
    Filter(is_drawn, method_scales(levels(scores$method))) +
    ggplot2::scale_x_continuous(limits = c(0, 1)) +
    ggplot2::scale_y_discrete(limits = rev) +
    ggplot2::facet_wrap("panel") +
    ggplot2::labs(x = "False share of the list (FDR), in each replicate", y = NULL) +
    plot_theme()
}
