#' Plot a set of fits
#'
#' `"counts"` shows the genes up and down in each contrast, as
#' [summary()][summary.tellipsoid_set] counts them. `"heatmap"` shows u* for the best genes against
#' the contrasts, with a dot where a gene is listed. The contrasts take turns in choosing the genes.
#' For the plots of one contrast, use `plot(x[["name"]])`.
#'
#' @param x A result of [tellipsoid_many()].
#' @param type `"counts"` or `"heatmap"`.
#' @param n The number of genes in the heatmap: by default 30, or one for each contrast, up to 100.
#' @inheritParams plot.tellipsoid
#' @return A ggplot object.
#' @examples
#' X <- simulate_expression(n = 12, up = 0, seed = 1)$X
#' X[1:30, 9:12] <- X[1:30, 9:12] + 4
#' set <- tellipsoid_many(X, rep(c("A", "B", "C"), each = 4), "pairs")
#' plot(set)
#' plot(set, "heatmap")
#' @export
plot.tellipsoid_set <- function(x, type = "counts", n = NULL, label = NULL, effect = NULL, ...) {
  check_no_dots(...)
  if (length(set_results(x)) == 0) abort("The set is empty, so there is nothing to plot.")
  n <- check_whole(n %||% min(100, max(30, length(x))), "n")
  fit_of <- function(k) ranked_by(x[[k]], effect)
  figure <- switch(check_choice(type, "type", c("counts", "heatmap")),
    counts = plot_counts(x, if (!is.null(effect)) fit_of),
    heatmap = plot_heatmap(x, fit_of, set_gene_labels(x, label), n)
  )
  figure + plot_subtitle(paste0(describe_counting(x), if (!is.null(effect)) paste0(", by the ", effect, " effect")))
}

# Text that fits this many names along a side.
crowded_text <- function(count, ...) {
  ggplot2::element_text(size = min(8.8, 450 / count), ...)
}

plot_counts <- function(set, fit_of) {
  tallies <- if (is.null(fit_of)) {
    lapply(set_results(set), `[[`, "tally")
  } else {
    lapply(seq_along(set), function(k) tally_fit(fit_of(k)))
  }
  counts <- function(field) vapply(tallies, `[[`, integer(1), field, USE.NAMES = FALSE)
  is_joint <- is.na(counts("up"))
  kinds <- c("Down", "Up", "Changed")
  # Many contrasts are easier to compare in order of size.
  is_many <- length(set) > 30
  order <- if (is_many) order(counts("genes")) else rev(seq_along(set))
  bars <- data.frame(
    contrast = factor(names(set), names(set)[order]), kind = factor(rep(kinds, each = length(set)), kinds),
    genes = c(-counts("down"), counts("up"), ifelse(is_joint, counts("genes"), NA))
  )
  ggplot2::ggplot(bars[!is.na(bars$genes), ], ggplot2::aes(.data$genes, .data$contrast, fill = .data$kind)) +
    ggplot2::geom_col(width = 0.75) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey40") +
    ggplot2::scale_fill_manual(NULL, values = stats::setNames(PALETTE[c("blue", "vermilion", "green")], kinds)) +
    ggplot2::scale_x_continuous(
      breaks = function(range) unique(round(pretty(range))), labels = function(x) big(abs(x))
    ) +
    ggplot2::labs(x = "Genes", y = NULL) +
    plot_theme() +
    ggplot2::theme(axis.text.y = crowded_text(length(set)), panel.grid.major.y = ggplot2::element_blank())
}

plot_heatmap <- function(set, fit_of, names, n) {
  columns <- lapply(seq_along(set), function(k) {
    fit <- fit_of(k)
    # F is the square of a t.
    u <- if (is_joint(fit)) sqrt(fit$table$u_star) else fit$table$u_star
    list(u = u, listed = counted_rows(fit), best = best_rows(fit, which(fit$table$rank <= n & !is.na(u))))
  })
  offers <- do.call(rbind, Map(function(x, k) {
    data.frame(row = x$best, turn = seq_along(x$best), size = abs(x$u[x$best]), k, is_listed = x$best %in% x$listed)
  }, columns, seq_along(set)))
  # An unlisted gene is shown only if it is its contrast's best, or too few are listed.
  offers <- offers[order(!offers$is_listed & offers$turn > 1, offers$turn, -offers$size), ]
  chosen <- utils::head(offers[!duplicated(offers$row), ], n)
  rows <- chosen$row[order(chosen$k, chosen$turn)]
  titles <- make.unique(names[rows])
  cells <- data.frame(
    gene = factor(titles, rev(titles)), contrast = rep(factor(names(set), names(set)), each = length(rows)),
    u = unlist(lapply(columns, function(x) x$u[rows])),
    is_listed = unlist(lapply(columns, function(x) rows %in% x$listed))
  )
  # One towering gene would wash out the rest.
  limit <- signif(stats::quantile(chosen$size, 0.75, names = FALSE), 2)
  ggplot2::ggplot(cells, ggplot2::aes(.data$contrast, .data$gene)) +
    ggplot2::geom_tile(ggplot2::aes(fill = pmax(-limit, pmin(limit, .data$u)))) +
    ggplot2::geom_point(data = cells[cells$is_listed, ], size = min(0.8, 15 / length(set)), stroke = 0.1) +
    ggplot2::scale_fill_gradient2(
      paste0("u*, cut at ", limit), low = PALETTE[["blue"]], high = PALETTE[["vermilion"]],
      limits = c(-limit, limit), na.value = "grey85"
    ) +
    ggplot2::coord_cartesian(expand = FALSE) +
    ggplot2::labs(x = NULL, y = NULL, caption = "A dot marks a listed gene. Grey: not tested") +
    plot_theme(legend_keys = Inf) +
    ggplot2::theme(
      axis.text.y = crowded_text(length(rows)),
      axis.text.x = if (length(set) > 6) crowded_text(length(set), angle = 90, hjust = 1, vjust = 0.5) else crowded_text(1)
    )
}
