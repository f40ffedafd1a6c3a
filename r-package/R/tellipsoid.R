#' Rank genes by differential expression, using their correlation
#'
#' Correlated genes have correlated t statistics, so part of each gene's t is a chance shift that
#' the other genes share. Tellipsoid estimates that part, removes it, and ranks by what is left, u*.
#'
#' `method = "paper"` is the published algorithm. It assumes that the `P` percent of genes with the
#' smallest |t| are null, and sets their u* to zero. `method = "adaptive"` is this package's own
#' variant, and is not peer reviewed. `vignette("method", package = "tellipsoid")` says what each
#' estimates, and when limma is the better choice.
#'
#' @section Missing values:
#' A gene's t comes from its observed values, and a missing residual counts as zero. A gene with
#' fewer than two values in a group, or with no variance within groups, stays in the result with NA
#' and a `status`. It ranks last and affects no other gene. A sample whose label, pair or covariate
#' is NA is left out, with a message.
#'
#' @param X Expression values on a log scale, genes in rows: a numeric matrix (dense, sparse or a
#'   DelayedMatrix), a data frame with or without a leading ID column, an ExpressionSet, a
#'   SummarizedExperiment, an EList, or a DGEList, which is converted to log-CPM.
#' @param labels Each sample's group (a factor, text, logical or two numbers), a numeric trait, or
#'   the name of a column of the sample data. Names are matched to the column names of `X`. Codes
#'   such as 1, 2, 3 count as groups; write `I(labels)` to treat them as a trait.
#' @param R The number of genes to list. The default shrinks to fit a small matrix. With `fdr` it
#'   is a cap, if you give it.
#' @param P The percentage of genes that the paper's method assumes null.
#' @param method `"paper"` or `"adaptive"`.
#' @param reference The baseline group. By default it is a factor's first level, or the lower value,
#'   with text compared byte by byte (`"Tumour"` comes before `"normal"`).
#' @param correlation For the paper's method: `"pooled"`, or `"groupwise"` to estimate the
#'   correlation in each of two groups.
#' @param fdr List the genes at this false discovery rate, instead of the best `R`.
#' @param permutations For the paper's method: how many permutations give the p-values, or all of
#'   them if there are no more. By default none without `fdr`, and `max(100, 5 / fdr)` with it.
#' @param seed The seed of the permutations. R's own random state is not used or changed.
#' @param keep For the adaptive method: the share, from 0 to 1, of the shift along co-expression
#'   axes to keep as biology. By default it is estimated. Use 0 if the groups differ in processing.
#'   1 gives limma's moderated t.
#' @param covariates What to adjust for: a vector, factor, matrix or data frame, or names of columns
#'   of the sample data. Numbers are continuous, so give batches as a factor or as text.
#' @param pairs Each sample's pair, or the name of a column of the sample data.
#' @param design,coef A design matrix and the name or number of the column to test, as in limma, in
#'   place of `labels`, `covariates` and `pairs`.
#' @param assay The name or number of a SummarizedExperiment's assay; by default the first.
#' @param transform `"none"`, `"log2"` for intensities, or `"logcpm"` for counts, which is
#'   `edgeR::cpm(X, log = TRUE)`.
#' @param threads The number of threads. It changes no result.
#' @param progress Whether long work shows a progress bar.
#'
#' @return A list of class `tellipsoid`, which is plain R data. `u_star` has one value for each row
#'   of `X`, in that order. `top` is the gene list, best first, with the columns that [top_genes()]
#'   describes. `transform` records what was done to the values, and `format` is the version of
#'   this layout. Read the rest through `as.data.frame()` and [summary()][summary.tellipsoid].
#' @references Desai K, Deller JR Jr, McCormick JJ (2008). Tellipsoid: exploiting inter-gene
#'   correlation for improved detection of differential gene expression. arXiv:0802.2959.
#' @seealso [top_genes()], [plot.tellipsoid()], [compare_methods()], [read_expression()]
#' @examples
#' study <- simulate_expression(seed = 1)
#' fit <- tellipsoid(study$X, study$labels, R = 50)
#' fit
#' head(fit$u_star)
#'
#' # A list with a controlled false discovery rate, adjusted for a batch
#' batch <- rep(c("a", "b"), 10)
#' tellipsoid(study$X, study$labels, method = "adaptive", covariates = batch, fdr = 0.2)
#' @export
tellipsoid <- function(X, labels = NULL, R = 100, P = 50, method = "paper", reference = NULL,
                       correlation = "pooled", fdr = NULL, permutations = NULL, seed = 1,
                       keep = NULL, covariates = NULL, pairs = NULL, design = NULL, coef = NULL,
                       assay = NULL, transform = "none", threads = 2, progress = interactive()) {
  fdr <- unless_null(fdr, check_fdr)
  settings <- as_settings(method, P, correlation, fdr, permutations, seed, keep)
  threads <- check_threads(threads)
  check_flag(progress, "progress")
  expression <- as_expression(X, assay, transform)
  study <- as_study(expression, labels, reference, covariates, pairs, design, coef)
  size <- if (!missing(R)) unless_null(R, check_whole, "R", most = length(expression$genes))
  warn_about_values(expression, study$columns)

  fit <- fit_study(expression, study, settings, threads, progress)
  warn_about_fit(fit)
  fit["fdr"] <- list(fdr)
  fit$top <- select_genes(fit, size %||% if (is.null(fdr)) default_list_size(fit), fdr)
  fit$examples <- example_genes(fit, expression)
  fit
}

as_settings <- function(method = "paper", P = 50, correlation = "pooled", fdr = NULL,
                        permutations = NULL, seed = 1, keep = NULL) {
  method <- check_choice(method, "method", c("paper", "adaptive"))
  P <- check_null_percent(P)
  correlation <- check_choice(correlation, "correlation", c("pooled", "groupwise"))
  is_set <- switch(method,
    paper = c(keep = !is.null(keep)),
    adaptive = c(
      P = P != 50, correlation = correlation != "pooled", permutations = !is.null(permutations)
    )
  )
  if (any(is_set)) {
    abort(
      "`", names(which(is_set))[1], "` does not apply to method = ", quoted(method),
      ". Leave it out, or use the other method."
    )
  }
  if (method == "adaptive") {
    return(list(method = method, keep = unless_null(keep, check_share, "keep")))
  }
  # B permutations cannot show a rate below 1 / (B + 1), so the default leaves a margin.
  needed <- if (is.null(fdr)) 0L else as.integer(min(max(100, ceiling(5 / fdr)), 1e5))
  list(
    method = method, P = P, correlation = correlation, seed = check_seed(seed),
    permutations = unless_null(permutations, check_whole, "permutations", most = 1e5) %||% needed
  )
}
