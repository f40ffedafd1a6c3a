#' Simulate correlated expression data with known truth
#'
#' Each sample is Gaussian with unit variances and the covariance `a L L' + (1 - a) I`. Every row of
#' `L` is a random direction in `factors` dimensions, and `a = correlation * sqrt(factors)`. The
#' defaults have the size and effect of the paper's simulated study.
#'
#' @param genes The number of genes. The matrix may hold up to a billion values.
#' @param n The sizes of the two groups, or their total.
#' @param up,down How many genes are raised, and how many lowered, in the second group.
#' @param effect The size of the shift, in standard deviations.
#' @param correlation The root mean square correlation between genes. 0 gives independent noise.
#' @param factors The number of hidden factors that cause the correlation.
#' @param seed A seed, which leaves R's random state untouched, or NULL to draw from that state.
#' @return A list: the matrix `X`, the factor `labels` (`"control"`, `"treated"`), and `truth`,
#'   which is TRUE for each shifted gene.
#' @seealso [spike_in()] for data with the correlation of a real study.
#' @examples
#' study <- simulate_expression(genes = 1000, n = c(8, 12), seed = 1)
#' fit <- tellipsoid(study$X, study$labels, R = 50)
#' mean(study$truth[fit$top$row])
#' @export
simulate_expression <- function(genes = 3226, n = c(10, 10), up = min(50, genes %/% 10), down = up,
                                effect = 1, correlation = 0.153, factors = 10, seed = NULL) {
  genes <- check_whole(genes, "genes")
  sizes <- as_group_sizes(n)
  factors <- check_whole(factors, "factors")
  check_simulation_size(genes, sum(as.double(sizes)), factors)
  limit <- 1 / sqrt(factors)
  shared <- sqrt(factors) * check_number(
    correlation, "correlation",
    paste("at least 0 and below", signif(limit, 3), "with these factors"),
    function(x) x >= 0 && x < limit
  )
  gaussian <- function(rows, columns) matrix(stats::rnorm(rows * columns), rows, columns)
  with_seed(seed, {
    loadings <- gaussian(genes, factors)
    loadings <- loadings / sqrt(rowSums(loadings^2))
    X <- sqrt(shared) * loadings %*% gaussian(factors, sum(sizes)) +
      sqrt(1 - shared) * gaussian(genes, sum(sizes))
    dimnames(X) <- list(paste0("gene", seq_len(genes)), paste0("sample", seq_len(sum(sizes))))
    shift_genes(X, sizes, up, down, effect, scale = rep(1, genes))
  })
}

MAX_SIMULATED_VALUES <- 1e9

# Refused before anything is drawn, since R would fill the machine's memory first.
check_simulation_size <- function(genes, samples, factors) {
  values <- max(genes * samples, factors * as.double(max(genes, samples)))
  if (values > MAX_SIMULATED_VALUES) {
    refuse_comparison(
      counted(genes, "gene"), ", ", counted(samples, "sample"), " and ", counted(factors, "factor"),
      " need a matrix of ", big(values), " values (", big(round(8 * values / 1e9)), " GB). The ",
      "limit is ", big(MAX_SIMULATED_VALUES), ". Lower `genes`, `n` or `factors`."
    )
  }
}

as_group_sizes <- function(n) {
  if (length(n) == 2) {
    return(vapply(n, check_whole, integer(1), "n", least = 2, USE.NAMES = FALSE))
  }
  n <- check_whole(n, "n", least = 4)
  c(n %/% 2L, n - n %/% 2L)
}

# Adds effect * scale to the second group of random genes, among those with a positive scale.
shift_genes <- function(X, sizes, up, down, effect, scale) {
  eligible <- which(scale > 0)
  up <- check_whole(up, "up", least = 0, most = length(eligible))
  down <- check_whole(down, "down", least = 0, most = length(eligible) - up)
  effect <- check_number(effect, "effect", "a positive number", function(x) x > 0)
  shifted <- eligible[sample.int(length(eligible), up + down)]
  labels <- factor(rep(c("control", "treated"), sizes))
  treated <- labels == "treated"
  X[shifted, treated] <- X[shifted, treated] + rep(c(1, -1), c(up, down)) * effect * scale[shifted]
  list(X = X, labels = labels, truth = seq_len(nrow(X)) %in% shifted)
}
