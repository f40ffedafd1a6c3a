#' Learn which method suits your data
#'
#' Plants known differences in your own matrix with [spike_in()], runs each method, and counts the
#' false genes in its list, over many replicates. In counts the differences are planted by thinning,
#' and each replicate is filtered and normalised anew.
#'
#' The planted genes are chosen independently of each other. Real differences often lie along
#' co-expression axes, where Tellipsoid gains less: see
#' `vignette("method", package = "tellipsoid")`.
#'
#' @inheritParams compare_methods
#' @inheritParams spike_in
#' @param X Expression values, as for [tellipsoid()]. Or a function without arguments that draws a
#'   whole study, such as [simulate_expression()]; the arguments of [spike_in()] then do not apply,
#'   but for `transform`.
#' @param R One or more list lengths. By default, as many genes as were shifted.
#' @param replicates The number of studies to draw.
#' @param seed The seed from which each replicate's own is drawn. R's random state is left as it
#'   was, unless this is NULL.
#' @param BPPARAM A BiocParallel back end to share out the replicates, such as
#'   `BiocParallel::SnowParam(4)`. It changes no result, and has its own `progressbar` setting. Java
#'   cannot run in the forked workers of `MulticoreParam()` once it has started.
#' @return A data frame of class `tellipsoid_benchmark`, with a row for each `replicate`, `method`
#'   and `R`, and the columns `false_positives`, `fdr`, `seconds` and `error` (NA if the method
#'   ran). `plot()` draws the FDR of each replicate.
#' @examples
#' real <- simulate_expression(n = 40, up = 0, seed = 1)$X
#' result <- benchmark_methods(real, methods = c("tellipsoid", "adaptive", "t"), replicates = 3)
#' aggregate(fdr ~ method, result, mean)
#' plot(result)
#' @export
benchmark_methods <- function(X, labels = NULL, R = NULL,
                              methods = c("tellipsoid", "t", "sam", "edge"), replicates = 20,
                              n = NULL, protocol = "fair", up = NULL, down = NULL, effect = NULL,
                              P = 50, keep = NULL, assay = NULL, transform = "none", seed = 1,
                              BPPARAM = NULL, threads = 2, progress = interactive(),
                              sample_data = NULL, trend = NULL, background = NULL) {
  plan <- list(
    methods = as_methods(methods),
    options = as_method_options(P, keep, trend, threads),
    sizes = unless_null(R, vapply, check_whole, integer(1), "R")
  )
  if (!is.null(background)) plan$methods <- methods_for_background(plan$methods, missing(methods))
  replicates <- check_whole(replicates, "replicates")
  check_flag(progress, "progress")
  if (is.function(X)) {
    unused <- list(labels, n, up, down, effect, if (is.null(background)) assay, sample_data)
    is_default <- vapply(unused, is.null, logical(1))
    if (!all(is_default, identical(protocol, "fair"))) {
      refuse_comparison(
        "`X` is a function that draws the whole study, so leave out the arguments of spike_in()."
      )
    }
    plan$draw <- whole_study_sampler(X, transform)
    cohort_for <- function() prepare_expression(with_seed(1, plan$draw())$expression)
  } else {
    expression <- as_expression(X, study_assay(assay, X, background), transform, sample_data)
    drawn <- min(sample_count(expression), sum(unless_null(n, as_group_sizes) %||% Inf))
    # Workers have heaps of their own, and forked ones need Java not to have started here.
    if (is.null(BPPARAM)) engine_check_size(length(expression$genes), drawn, plan$options$threads)
    prepared <- prepare_with_warnings(expression)
    plan$draw <- spike_in_sampler(expression, labels, n, protocol, up, down, effect)
    cohort_for <- function() prepared
  }
  plan$cohort <- unless_null(background, as_cohort, cohort_for(), assay)
  plan$seeds <- with_seed(seed, sample.int(.Machine$integer.max, replicates))

  outcomes <- map_replicates(plan, BPPARAM, progress)
  said <- unlist(lapply(outcomes, `[[`, "said"), recursive = FALSE)
  for (condition in said[!duplicated(lapply(said, conditionMessage))]) {
    if (inherits(condition, "warning")) warning(condition) else message(condition)
  }
  result <- do.call(rbind, lapply(outcomes, `[[`, "value"))
  structure(result, class = c("tellipsoid_benchmark", "data.frame"), format = RESULT_FORMAT)
}

whole_study_sampler <- function(draw, transform) {
  force(draw)
  force(transform)
  function() {
    drawn <- draw()
    if (!is.list(drawn) || !all(c("X", "labels", "truth") %in% names(drawn))) {
      refuse_comparison(
        "The function `X` must return a list of X, labels and truth, as simulate_expression() does."
      )
    }
    c(drawn[c("labels", "truth")], list(expression = as_expression(drawn$X, NULL, transform)))
  }
}

map_replicates <- function(plan, BPPARAM, progress) {
  replicates <- seq_along(plan$seeds)
  if (is.null(BPPARAM)) {
    report <- progress_reporter("Running replicates", progress)
    return(lapply(replicates, function(replicate) {
      report((replicate - 1) / length(replicates))
      run_replicate(replicate, plan)
    }))
  }
  require_package("BiocParallel", "to use `BPPARAM`")
  with_random_state_kept(BiocParallel::bplapply(replicates, run_replicate, plan, BPPARAM = BPPARAM))
}

# Conditions are returned, so that each is said once and none is lost in a worker.
run_replicate <- function(replicate, plan) {
  outcome <- overheard(with_seed(plan$seeds[replicate], score_replicate(replicate, plan)))
  if (is.null(outcome$error)) outcome else stop(outcome$error)
}

score_replicate <- function(replicate, plan) {
  drawn <- plan$draw()
  expression <- drawn$expression %||% as_expression(drawn$X)
  truth <- as_truth(drawn$truth, expression$genes)
  sizes <- plan$sizes %||% sum(truth)
  if (any(sizes == 0)) refuse_comparison("No gene was shifted, so give the list length `R`.")
  study <- as_two_group_study(expression, drawn$labels)
  data <- comparison_data(prepare_expression(expression, study), study, plan$options, plan$cohort)
  runs <- run_methods(plan$methods, data, sample.int(.Machine$integer.max, 1))
  scores <- lapply(sizes, function(size) {
    size <- comparison_list_size(size, data, plan$methods)
    summary <- summarise_runs(runs, size, truth)
    cbind(
      replicate, summary["method"], R = size,
      summary[c("false_positives", "fdr", "seconds", "error")]
    )
  })
  do.call(rbind, scores)
}
