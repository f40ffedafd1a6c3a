#' Plant known differences in real data
#'
#' Draws samples from a real study, splits them at random, and shifts some genes in one group. The
#' result has the study's correlation and a known truth.
#'
#' The **fair** protocol leaves the drawn columns untouched. The **paper's** protocol first
#' standardises each gene within the study's original groups. That makes a null gene's t an exact
#' function of its residuals, which Tellipsoid then removes, even from independent noise. Use it
#' only to reproduce the paper; `vignette("reproduction", package = "tellipsoid")` has the details.
#'
#' With `transform = "counts"`, the fair protocol plants by **binomial thinning** (Gerard 2020): a
#' gene is lowered by keeping each of its reads in the second group with probability `2^-effect`,
#' and raised by doing so in the first. The result is counts, rounded if they were fractional. By
#' default 5% of the expressed genes are halved, half of them in each group.
#'
#' @inheritParams simulate_expression
#' @inheritParams tellipsoid
#' @param labels The study's original two groups. Only the paper's protocol uses them.
#' @param n The sizes of the two new groups, or their total. By default all samples take part. The
#'   paper's protocol draws these numbers from the two original groups.
#' @param protocol `"fair"` or `"paper"`.
#' @param up,down How many genes are raised, and how many lowered, in the second group. By default
#'   2.5% of the genes are shifted, two thirds of them up. Genes that do not vary are never chosen.
#' @param effect The size of the shift, in each gene's standard deviations over the drawn samples.
#'   The default is `2.5 * sqrt(1 / n1 + 1 / n2)`, or 0.1 in the paper's protocol. For counts it is
#'   the log2 fold change, by default 1.
#' @inherit simulate_expression return
#' @references Gerard D (2020). Data-based RNA-seq simulations by binomial thinning. BMC
#'   Bioinformatics 21:206.
#' @seealso [benchmark_methods()] repeats this and scores the methods.
#' @examples
#' real <- simulate_expression(n = 40, up = 0, seed = 1)$X
#' study <- spike_in(real, n = 20, seed = 2)
#' table(study$truth)
#' @export
spike_in <- function(X, labels = NULL, n = NULL, protocol = "fair", up = NULL, down = NULL,
                     effect = NULL, assay = NULL, transform = "none", seed = NULL) {
  draw <- spike_in_sampler(
    as_expression(X, assay, transform), labels, n, protocol, up, down, effect
  )
  with_seed(seed, draw())[c("X", "labels", "truth")]
}

# Checks the arguments once, and returns a function that draws one study.
spike_in_sampler <- function(expression, labels, n, protocol, up, down, effect) {
  is_fair <- check_choice(protocol, "protocol", c("fair", "paper")) == "fair"
  pools <- if (is_fair) list(expression$columns) else original_groups(expression, labels)
  if (is_fair && !is.null(labels)) {
    inform("The fair protocol splits the samples at random, so `labels` is not used.")
  }
  sizes <- as_group_sizes(n %||% lengths(pools))
  wanted <- if (is_fair) sum(sizes) else sizes
  if (any(wanted > lengths(pools))) {
    refuse_comparison(
      "`n` asks for ", paste(wanted, collapse = " and "), " samples, but `X` has only ",
      paste(lengths(pools), collapse = " and "), "."
    )
  }
  if (is_fair && expression$scale == "counts") {
    return(thinning_sampler(expression, sizes, up, down, effect))
  }
  expression <- prepare_expression(expression)
  shifted <- max(1, round(0.025 * length(expression$genes)))
  up <- up %||% round(2 / 3 * shifted)
  down <- down %||% (shifted - round(2 / 3 * shifted))
  effect <- effect %||% if (is_fair) 2.5 * sqrt(sum(1 / sizes)) else 0.1

  function() {
    parts <- Map(draw_samples, pools, wanted, list(expression))
    if (is_fair) {
      return(shift_genes(parts[[1]], sizes, up, down, effect, row_sd(parts[[1]])))
    }
    X <- do.call(cbind, lapply(parts, standardize_rows))[, sample.int(sum(sizes)), drop = FALSE]
    shift_genes(X, sizes, up, down, effect, as.double(row_sd(X) > 0))
  }
}

original_groups <- function(expression, labels) {
  if (is.null(labels)) {
    refuse_comparison(
      "The paper's protocol standardises within the original groups, so it needs `labels`."
    )
  }
  study <- as_two_group_study(expression, labels)
  unname(split(study$columns, study$tested))
}

draw_samples <- function(pool, count, expression) {
  expression$columns <- pool[sample.int(length(pool), count)]
  read_named_rows(expression)
}

# Zero for a gene that is constant up to rounding, or that has fewer than two values.
row_sd <- function(X) {
  means <- rowMeans(X, na.rm = TRUE)
  sd <- sqrt(rowSums((X - means)^2, na.rm = TRUE) / pmax(1, rowSums(!is.na(X)) - 1))
  unname(ifelse(is.finite(means) & sd > 1e-12 * abs(means), sd, 0))
}

# Mean 0 and mean square 1, as in the paper.
standardize_rows <- function(X) {
  centred <- X - rowMeans(X, na.rm = TRUE)
  centred / ifelse(row_sd(X) > 0, sqrt(rowMeans(centred^2, na.rm = TRUE)), Inf)
}
