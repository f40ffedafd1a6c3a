# The result of one test, as plain R data. docs/architecture.md describes its layout.

RESULT_FORMAT <- 3L
GENE_STATUS <- c("ok", "too few values", "no variance", "low counts", "tally row")

# `input` has the `genes` and their `annotation`, before any filter.
new_fit <- function(result, analysis, input) {
  # Where each gene of the input is in the result.
  at <- unless_null(analysis$filter, function(x) replace(cumsum(is.na(x)), !is.na(x), NA))
  spread <- function(x) if (is.null(at) || length(x) == 1) x else x[at]
  values_of <- function(rows) analysis$values[match(rows, analysis$shown), , drop = FALSE]
  table <- gene_table(result, analysis, input, spread)
  effects <- Map(
    function(effect, rows) c(lapply(effect, spread), list(examples = values_of(rows))),
    result$effects, result$shown[names(result$effects)]
  )
  fit <- list(
    u_star = stats::setNames(table$u_star, table$gene), top = NULL, table = table,
    settings = analysis$settings, study = c(analysis$layout, result$test),
    transform = analysis$transform, diagnostics = result$diagnostics,
    duplicates = analysis$duplicates, format = RESULT_FORMAT, fdr = analysis$fdr,
    examples = values_of(result$shown$examples), sketch = values_of(result$shown$sketch),
    samples = analysis$samples, background = analysis$background,
    effects = if (length(effects) > 0) effects, size = analysis$size
  )
  structure(fit, class = "tellipsoid")
}

# With its list, and the warnings that a user's own call deserves.
checked_fit <- function(result, analysis, input) {
  fit <- new_fit(result, analysis, input)
  warn_about_fit(fit)
  warn_if_all_genes_shift(fit, input)
  with_own_list(fit)
}

# `expression` is prepared, with one column for each unit of the study, and `cohort` is aligned.
fit_study <- function(expression, study, settings, threads, cohort = NULL) {
  plan <- list(settings = settings, threads = threads, progress = FALSE)
  analysis <- run_studies(expression, list(study), plan, cohort)
  new_fit(analysis$results[[1]], analysis, list(genes = input_genes(expression)))
}

# One row for each gene of the input, in its order. Those that were filtered out rank last.
gene_table <- function(result, analysis, input, spread) {
  unknown <- rep(NA_real_, length(result$t))
  columns <- lapply(list(
    rank = result$rank, gene = NA, u_star = result$statistic, t = result$t, t_rank = result$t_rank,
    logFC = result[["effect"]], AveExpr = analysis$mean, P.Value = result[["p"]] %||% unknown,
    adj.P.Val = result$adjusted_p %||% unknown,
    assumed_null = as.logical(result$assumed_null %||% raw(length(unknown))),
    status = GENE_STATUS[as.integer(result$status)]
  ), spread)
  columns$gene <- input$genes
  left_out <- which(!is.na(analysis$filter))
  if (length(left_out) > 0) {
    columns$rank[left_out] <- columns$t_rank[left_out] <- length(unknown) + seq_along(left_out)
    columns$assumed_null[left_out] <- FALSE
    columns$status[left_out] <- analysis$filter[left_out]
  }
  table <- list2DF(c(columns, list(row = seq_along(input$genes))))
  if (!is.null(input$annotation)) {
    table <- cbind(table, input$annotation)
    names(table) <- make.unique(names(table))
  }
  table
}

# The gene table of a fit under other settings.
refit <- function(fit, X, assay, settings) {
  table_under <- function(settings) fit_study(expression, study, settings, threads = 2L)$table
  study <- fit$study
  study$strata <- NULL
  expression <- suppressMessages(as_expression(X, assay, fit$transform$name))
  is_same <- length(expression$genes) == nrow(fit$table) &&
    all(study$columns %in% expression$columns)
  if (is_same) {
    expression <- prepare_as_recorded(expression, fit)
    is_same <- isTRUE(all.equal(table_under(as_settings())$t, fit$table$t))
  }
  if (!is_same) refuse_plot("`X` is not the data that this fit was made from. Check `assay` too.")
  table_under(settings)
}

prepare_as_recorded <- function(expression, fit) {
  expression$scale <- fit$transform$name
  if (fit$format == 1) {
    # Format 1 took nothing from a container but the library sizes that it records.
    expression$normalisation <- list(library_sizes = fit$transform$library_sizes)
    expression$unusable <- NULL
  }
  as_units(prepare_expression(expression, fit$study), fit$study)
}

is_joint <- function(fit) {
  isTRUE(fit$study$q > 1)
}

is_tested <- function(fit) {
  !is.na(fit$table$u_star)
}

best_rows <- function(fit, rows) {
  rows[order(fit$table$rank[rows])]
}
