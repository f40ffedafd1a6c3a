# The result of an analysis, as plain R data. docs/architecture.md describes its layout.

RESULT_FORMAT <- 1L
GENE_STATUS <- c("ok", "too few values", "no variance")
DIAGNOSTICS <- c(
  "residual_df", "null_genes", "explained_share", "permutations", "all_permutations", "keep"
)

fit_study <- function(expression, study, settings, threads, progress = FALSE) {
  analysis <- switch(settings$method,
    paper = list("paper", settings$P, settings$correlation, settings$permutations, settings$seed),
    adaptive = list("adaptive", settings$keep %||% NaN)
  )
  gives_p_values <- settings$method == "adaptive" || settings$permutations > 0
  columns <- c(
    "rank", "statistic", "t", "t_rank", "effect", "mean", "assumed_null", "status",
    "first_equal_sample", DIAGNOSTICS, if (gives_p_values) c("p", "adjusted_p")
  )
  raw <- engine_run(analysis, expression, study, columns, threads, progress)
  structure(
    list(
      u_star = stats::setNames(raw$statistic, expression$genes),
      top = NULL,
      table = gene_table(raw, expression),
      settings = settings,
      study = study,
      transform = expression$transform,
      diagnostics = unlist(raw[DIAGNOSTICS]),
      duplicates = describe_duplicates(raw$first_equal_sample, expression, study),
      format = RESULT_FORMAT
    ),
    class = "tellipsoid"
  )
}

# One row a gene, in input order.
gene_table <- function(raw, expression) {
  unknown <- rep(NA_real_, length(expression$genes))
  table <- list2DF(list(
    rank = as.integer(raw$rank),
    gene = expression$genes,
    u_star = raw$statistic,
    t = raw$t,
    t_rank = as.integer(raw$t_rank),
    logFC = raw$effect,
    AveExpr = raw$mean,
    P.Value = raw[["p"]] %||% unknown,
    adj.P.Val = raw$adjusted_p %||% unknown,
    assumed_null = raw$assumed_null == 1,
    status = GENE_STATUS[raw$status],
    row = seq_along(expression$genes)
  ))
  if (!is.null(expression$annotation)) {
    table <- cbind(table, expression$annotation)
    names(table) <- make.unique(names(table))
  }
  table
}

describe_duplicates <- function(first_equal, expression, study) {
  copies <- which(first_equal != seq_along(first_equal))
  name <- function(samples) describe_samples(expression, study$columns[samples])
  paste(name(copies), "repeats", name(first_equal[copies]), recycle0 = TRUE)
}

# The values of the best few genes, so that a saved fit can still plot them.
example_genes <- function(fit, expression) {
  expression$columns <- fit$study$columns
  read_named_rows(expression, best_rows(fit, which(is_tested(fit) & fit$table$rank <= 12)))
}

is_tested <- function(fit) {
  !is.na(fit$table$u_star)
}

best_rows <- function(fit, rows) {
  rows[order(fit$table$rank[rows])]
}

check_result <- function(x, class, name = "fit") {
  if (!inherits(x, class)) {
    abort("`", name, "` must be a result of class ", class, ", not ", describe_value(x), ".")
  }
  if (x$format > RESULT_FORMAT) {
    abort(
      "This result has format ", x$format, ", from a newer version of tellipsoid. ",
      "Update the package to read it."
    )
  }
  x
}
