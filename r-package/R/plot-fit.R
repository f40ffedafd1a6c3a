#' Plot a fit
#'
#' | `type` | Shows |
#' |---|---|
#' | `"shift"` | u* against t, naming the listed or dropped genes whose rank moved most |
#' | `"volcano"` | The p-value, or the size of u* without one, against the log fold change |
#' | `"sensitivity"` | How much of the list remains with other values of `P` |
#' | `"genes"` | The values of the best genes, by group or against the trait |
#'
#' @param x A result of [tellipsoid()].
#' @param type The plot, from the table.
#' @param n The number of genes to name or, up to 12, to show.
#' @param X,assay For `"sensitivity"`: the data of the fit, which is run again for each `P`.
#' @param P For `"sensitivity"`: the percentages to try.
#' @param ... Not used.
#' @return A ggplot object.
#' @examples
#' study <- simulate_expression(seed = 1)
#' fit <- tellipsoid(study$X, study$labels)
#' plot(fit)
#' plot(fit, "volcano")
#' plot(fit, "sensitivity", X = study$X)
#' plot(fit, "genes", n = 4)
#' @export
plot.tellipsoid <- function(x, type = "shift", n = 12, X = NULL, assay = NULL,
                            P = seq(10, 90, by = 10), ...) {
  check_result(x, "tellipsoid", "x")
  check_no_dots(...)
  n <- check_whole(n, "n", least = 0)
  figure <- switch(check_choice(type, "type", c("shift", "volcano", "sensitivity", "genes")),
    shift = plot_shift(x, n),
    volcano = plot_volcano(x, n),
    sensitivity = plot_sensitivity(x, X, assay, P),
    genes = plot_genes(x, n)
  )
  figure + ggplot2::labs(subtitle = x$study$contrast) + plot_theme()
}

# The tested genes, worst first so that the best are drawn on top.
plotted_genes <- function(fit) {
  genes <- fit$table[rev(best_rows(fit, which(is_tested(fit)))), ]
  genes$listed <- genes$row %in% fit$top$row
  genes
}

plot_shift <- function(fit, n) {
  genes <- plotted_genes(fit)
  kinds <- c("Listed, by t too", "Listed, not by t", "By t only", "Other")
  by_t <- genes$t_rank <= nrow(fit$top)
  genes$kind <- factor(kinds[1 + (!by_t) + 2 * (!genes$listed)], kinds)
  movers <- genes[genes$listed | by_t, ]
  movers <- movers[order(-abs(log(movers$rank / movers$t_rank))), ]
  ggplot2::ggplot(genes, ggplot2::aes(.data$t, .data$u_star)) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey40") +
    gene_points(genes, PALETTE[c("blue", "vermilion", "black")]) +
    corner_labels(utils::head(movers, n), genes) +
    ggplot2::labs(x = "t", y = "u*")
}

# The points crowd along the diagonal, so names go in the two empty corners, with a line to each.
corner_labels <- function(named, genes) {
  named <- named[order(named$u_star), ]
  above <- named$u_star > named$t
  steps <- ifelse(above, rev(cumsum(rev(above))), cumsum(!above)) - 1
  inset <- steps * min(0.06, 0.5 / nrow(named))
  at <- function(values, share) min(values) + share * diff(range(values))
  named$x <- at(genes$t, ifelse(above, 0.2, 0.8))
  named$y <- at(genes$u_star, ifelse(above, 1 - inset, inset))
  named$hjust <- ifelse(above, 1.05, -0.05)
  c(
    ggplot2::geom_text(
      ggplot2::aes(.data$x, .data$y, label = .data$gene, hjust = .data$hjust),
      data = named, size = 3, na.rm = TRUE
    ),
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$x, yend = .data$y),
      data = named, linewidth = 0.2, colour = "grey50"
    )
  )
}

plot_volcano <- function(fit, n) {
  genes <- plotted_genes(fit)
  kinds <- c("Listed, up", "Listed, down", "Other")
  genes$kind <- factor(kinds[ifelse(genes$listed, 1 + (genes$u_star < 0), 3)], kinds)
  by_p <- has_p_values(fit)
  genes$evidence <- if (by_p) -log10(pmax(genes$P.Value, 1e-300)) else abs(genes$u_star)
  ggplot2::ggplot(genes, ggplot2::aes(.data$logFC, .data$evidence)) +
    gene_points(genes, PALETTE[c("vermilion", "blue")]) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$gene),
      data = utils::head(genes[order(genes$rank), ], min(n, nrow(fit$top))),
      size = 3, vjust = -0.6, check_overlap = TRUE, na.rm = TRUE
    ) +
    ggplot2::labs(x = "logFC", y = if (by_p) "-log10 p-value" else "|u*|")
}

# The other genes form a pale background to the kinds of interest.
gene_points <- function(genes, colours) {
  is_other <- genes$kind == "Other"
  c(
    ggplot2::geom_point(data = genes[is_other, ], colour = "grey75", size = 0.6),
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$kind, shape = .data$kind),
      data = genes[!is_other, ]
    ),
    if (!all(is_other)) category_scales(setdiff(levels(genes$kind), "Other"), colours),
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(0.1)),
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(0.07))
  )
}

plot_sensitivity <- function(fit, X, assay, P) {
  shares <- list_shares_by_percent(fit, X, assay, P)
  ggplot2::ggplot(shares, ggplot2::aes(.data$P, .data$share, colour = .data$against)) +
    ggplot2::geom_vline(xintercept = fit$settings$P, linetype = "dashed", colour = "grey40") +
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
    abort("This plot needs a fit by the paper's method, with at least one gene in its list.")
  }
  if (is.null(X)) {
    abort(
      "This plot runs the analysis again, so it needs the data: plot(fit, \"sensitivity\", X = X)."
    )
  }
  expression <- suppressMessages(as_expression(X, assay))
  expression$transform <- fit$transform
  refit <- function(percent) {
    settings <- as_settings("paper", percent, fit$settings$correlation)
    fit_study(expression, fit$study, settings, threads = 2L)$table
  }
  is_same <- length(expression$genes) == nrow(fit$table) &&
    all(fit$study$columns %in% expression$columns) &&
    isTRUE(all.equal(refit(fit$settings$P)$t, fit$table$t))
  if (!is_same) abort("`X` is not the data that this fit was made from. Check `X` and `assay`.")

  P <- sort(unique(c(vapply(P, check_null_percent, numeric(1)), fit$settings$P)))
  lists <- lapply(P, function(percent) which(refit(percent)$rank <= size))
  share_in <- function(rows) vapply(lists, function(listed) mean(listed %in% rows), numeric(1))
  data.frame(
    P = P,
    against = rep(c("Also in this fit's list", "Also in the list by t"), each = length(P)),
    share = c(share_in(fit$top$row), share_in(which(fit$table$t_rank <= size)))
  )
}

plot_genes <- function(fit, n) {
  values <- utils::head(fit$examples, check_whole(n, "n", most = 12))
  titles <- paste0(seq_len(nrow(values)), ". ", rownames(values))
  tested <- fit$study$tested
  if (length(unique(tested)) == 2) tested <- as.factor(tested)
  points <- data.frame(
    gene = factor(titles, titles)[row(values)],
    tested = tested[col(values)],
    value = as.vector(values)
  )
  layers <- if (is.factor(tested)) {
    c(
      ggplot2::geom_boxplot(outlier.shape = NA, colour = "grey40"),
      ggplot2::geom_point(
        ggplot2::aes(colour = .data$tested, shape = .data$tested),
        position = ggplot2::position_jitter(0.2, 0, seed = 1), size = 1, show.legend = FALSE
      ),
      category_scales(levels(tested), PALETTE[c("blue", "vermilion")])
    )
  } else {
    ggplot2::geom_point(colour = PALETTE[["blue"]], size = 1)
  }
  ggplot2::ggplot(points[!is.na(points$value), ], ggplot2::aes(.data$tested, .data$value)) +
    layers +
    ggplot2::facet_wrap("gene", scales = "free_y") +
    ggplot2::labs(x = NULL, y = "Expression")
}
