#' Plot a fit
#'
#' | `type` | Shows |
#' |---|---|
#' | `"shift"` | u* against t, naming the listed or dropped genes whose rank moved most |
#' | `"volcano"` | The p-value, or the size of u* without one, against the log fold change |
#' | `"ma"` | The log fold change against the mean. Most genes should lie along zero |
#' | `"effects"` | The direct effect against the total one |
#' | `"intervals"` | Both effects of the best genes, with their 95% intervals |
#' | `"pvalues"` | A histogram, which should be flat but for a peak at zero |
#' | `"samples"` | The two leading axes of variation, to show batches and outliers |
#' | `"genes"` | The values of the best genes, by group or against the trait |
#' | `"sensitivity"` | How much of the list remains with other values of `P` |
#'
#' A joint test has no fold change, so its plots show the ordinary F in place of that and of t.
#' Genes that were filtered out or could not be tested are not drawn.
#'
#' In `"effects"`, a gene *moved with its programme* if it changed in total and under half of that
#' is direct. It *stayed behind* if it has a direct effect but changed by under half of it, or
#' against it: the genes that vary with it moved, and it did not. Any other gene with a direct
#' effect *moved alone*. Where most of a change seems direct, but that is not significant, its route
#' is *unclear*.
#'
#' The axes of `"samples"` are the principal components of the 500 most variable genes, after the
#' transform and before any covariate is removed. A missing value counts as its gene's mean. Where
#' the test is between blocks, each point is a block.
#'
#' @param x A result of [tellipsoid()].
#' @param type The plot, from the table.
#' @param n The number of genes or outlying samples to name or, up to 12, of genes to show.
#' @param X,assay For `"sensitivity"`: the data of the fit, which is run again for each `P`.
#' @param P For `"sensitivity"`: the percentages to try.
#' @param colour For `"samples"` and `"genes"`: a column of the sample data, or a value for each
#'   sample in the fit. By default what was tested.
#' @param label The column of the gene table that names the genes. By default one headed like
#'   `symbol` or `gene_name`, if there is one. `"gene"` gives the IDs.
#' @param effect `"direct"` or `"total"`: plot the list by that effect, as [top_genes()] gives it.
#'   The volcano and the MA plot then show that effect's estimate, as they do for a direct fit.
#' @param ... Not used.
#' @return A ggplot object.
#' @examples
#' study <- simulate_expression(seed = 1)
#' fit <- tellipsoid(study$X, study$labels, method = "adaptive")
#' plot(fit)
#' plot(fit, "samples", colour = rep(c("May", "June"), 10))
#' plot(fit, "pvalues")
#' plot(fit, "volcano", effect = "direct")
#' plot(fit, "effects")
#' plot(fit, "genes", n = 4)
#' @export
plot.tellipsoid <- function(x, type = "shift", n = 12, X = NULL, assay = NULL,
                            P = seq(10, 90, by = 10), colour = NULL, label = NULL, effect = NULL,
                            ...) {
  fit <- ranked_by(check_result(x, "tellipsoid", "x"), effect)
  check_no_dots(...)
  type <- check_choice(type, "type", c(
    "shift", "volcano", "ma", "effects", "intervals", "pvalues", "samples", "genes", "sensitivity"
  ))
  n <- check_whole(n, "n", least = 0)
  if (!is.null(colour) && !type %in% c("samples", "genes")) {
    refuse_plot("`colour` applies to the plots \"samples\" and \"genes\". Leave it out.")
  }
  names <- gene_labels(fit$table, label)
  if (fit$settings$method %in% c("direct", "screen")) effect <- effect %||% "direct"
  figure <- switch(type,
    shift = plot_shift(fit, plotted_genes(fit, names), n),
    volcano = plot_volcano(fit, plotted_genes(fit, names, effect), n, effect),
    ma = plot_ma(fit, plotted_genes(fit, names, effect), n, effect),
    effects = plot_effects(fit, names, n),
    intervals = plot_intervals(fit, names, n),
    pvalues = plot_p_values(fit),
    samples = plot_samples(fit, sample_colours(fit, colour), n),
    genes = plot_genes(fit, sample_colours(fit, colour), names, n),
    sensitivity = plot_sensitivity(fit, X, assay, P)
  )
  theme <- plot_theme(legend_keys = if (type == "samples") Inf else 0)
  figure + plot_subtitle(fit$study$contrast) + theme
}

# What to call each gene of the table. One without a symbol keeps its ID.
gene_labels <- function(table, label) {
  if (is.null(label)) {
    headings <- gsub(" ", "", spaced_heading(names(table)), fixed = TRUE)
    # Bioconductor's GENENAME is a description, so a symbol comes first.
    symbols <- c(grep("symbol", headings), grep("^(external)?gene(short)?names?$", headings))
    is_short <- function(j) !isTRUE(stats::median(nchar(as.character(table[[j]])), TRUE) > 20)
    label <- names(table)[c(Filter(is_short, symbols), match("gene", names(table)))[1]]
  }
  names <- as.character(table[[check_choice(label, "label", names(table))]])
  ifelse(is.na(names) | !nzchar(names), table$gene, names)
}

ordinary_statistic <- function(fit) {
  if (is_joint(fit)) "F" else "t"
}
