# An "analysis" is one run of the engine, on studies that share a layout. It holds what their fits
# have in common, and `results`, which hold the rest. Its vectors skip the genes that were filtered.

DIAGNOSTICS <- c(
  "residual_df", "null_genes", "explained_share", "permutations", "all_permutations", "keep",
  "background_genes", "background_share", "background_coherence"
)
EFFECTS <- c("direct", "total")
EXAMPLE_GENES <- 12
SKETCH_GENES <- 500

# From the user's expression, with the warnings that concern the data.
analyse <- function(input, studies, plan) {
  together <- studies[[1]]
  if (length(studies) > 1) {
    weights <- do.call(cbind, lapply(studies, `[[`, "weights"))
    together$weights <- weights[, column_basis(weights)$kept, drop = FALSE]
    together$q <- ncol(together$weights)
  }
  if (plan$settings$method == "screen") check_screen(studies, together)
  engine_check_size(length(input$genes), nrow(together$matrix), plan$threads)
  samples <- prepare_with_warnings(input, together)
  cohort <- unless_null(plan$background, as_cohort, samples, plan$assay)
  units <- as_units(samples, together)
  analysis <- run_studies(units, studies, plan, unless_null(cohort, aligned_cohort, units))
  is_tested <- Reduce(`|`, lapply(analysis$results, function(result) result$status == 1))
  if (length(analysis$duplicates) == 0) {
    warn_if_replicates(units, together, replace(analysis$mean, !is_tested, NA))
  }
  analysis
}

# `expression` is prepared, with one column for each unit of the studies, and `cohort` is aligned.
run_studies <- function(expression, studies, plan, cohort = NULL) {
  settings <- plan$settings
  factory <- switch(settings$method,
    paper = list("paper", settings$P, settings$correlation, settings$permutations, settings$seed),
    screen = list("screen"),
    list("adaptive", settings$keep %||% NaN, as.integer(settings$trend))
  )
  common <- NULL
  read <- function(column) {
    result <- read_result(column, settings)
    if (!identical(result$status, common$status)) common <<- read_common(column, result$status)
    result$shown$sketch <- common$sketch
    result
  }
  results <- engine_results(factory, expression, studies, read, plan$threads, plan$progress, cohort)
  shown <- sort(unique(unlist(lapply(results, `[[`, "shown"), use.names = FALSE)))
  list(
    settings = settings, fdr = plan$fdr, size = plan$size, layout = studies[[1]][LAYOUT_FIELDS],
    transform = expression$transform, filter = expression[["input"]]$status, mean = common$mean,
    duplicates = describe_duplicates(common$first_equal, expression),
    shown = shown, values = read_named_rows(expression, shown),
    samples = unit_variables(expression, studies[[1]]),
    background = unless_null(cohort, function(cohort) {
      c(samples = sample_count(cohort), matched = sum(!is.na(cohort$lookup)))
    }),
    results = Map(function(x, study) c(x, list(test = study[TEST_FIELDS])), results, studies)
  )
}

read_result <- function(column, settings) {
  is_paper <- settings$method == "paper"
  has_p <- !is_paper || permutes(settings)
  columns <- c("statistic", "t", "effect", if (has_p) c("p", "adjusted_p"))
  result <- c(sapply(columns, column, simplify = FALSE), list(
    rank = as.integer(column("rank")), t_rank = as.integer(column("t_rank")),
    status = as.raw(column("status")), assumed_null = if (is_paper) as.raw(column("assumed_null")),
    diagnostics = vapply(DIAGNOSTICS, column, numeric(1))
  ))
  if (!is_paper) result$effects <- sapply(EFFECTS, read_effect, column, simplify = FALSE)
  # A saved fit can still plot its best genes.
  tested <- which(result$status == 1)
  best <- which(result$rank <= min(EXAMPLE_GENES, length(tested)))
  result$shown <- c(
    list(examples = best[order(result$rank[best])]),
    lapply(result$effects, function(x) leading_rows(-abs(x$statistic), tested, EXAMPLE_GENES))
  )
  result
}

# What tests of the same genes share. A saved fit plots its samples from the `sketch` of genes.
read_common <- function(column, status) {
  sketched <- min(SKETCH_GENES, ceiling(length(status) / 2))
  list(
    status = status, mean = column("mean"), first_equal = column("first_equal_sample"),
    sketch = leading_rows(-column("total_variance"), which(status == 1), sketched)
  )
}

# Without missing values or a cohort, one number gives every gene's degrees of freedom.
read_effect <- function(effect, column) {
  part <- function(name) column(paste0(effect, "_", name))
  df <- part("df")
  least <- min(df, na.rm = TRUE)
  if (least == max(df, na.rm = TRUE)) df <- least
  list(statistic = part("statistic"), se = part("se"), df = df)
}

# The rows that have the smallest keys, in that order.
leading_rows <- function(keys, rows, most) {
  keys <- keys[rows]
  most <- min(most, length(rows))
  leading <- which(keys <= sort.int(keys, partial = most)[most])
  rows[leading[order(keys[leading])[seq_len(most)]]]
}

describe_duplicates <- function(first_equal, expression) {
  copies <- which(first_equal != seq_along(first_equal))
  name <- function(samples) describe_samples(expression, expression$columns[samples])
  paste(name(copies), "repeats", name(first_equal[copies]), recycle0 = TRUE)
}

# The expression with one column for each unit of the study.
as_units <- function(expression, study) {
  units <- study$units
  if (is.null(units)) {
    return(expression)
  }
  # Where a block's samples differ by design, the mean of some of them would be biased.
  least <- ifelse(study$averaging$is_uniform, 1, tabulate(units))
  means <- matrix(NA_real_, length(expression$genes), max(units))
  for_each_slab(expression, function(rows) {
    values <- t(read_rows(expression, rows))
    observed <- rowsum(1 - is.na(values), units)
    observed[observed < least] <- NA
    means[rows, ] <<- t(rowsum(values, units, na.rm = TRUE) / observed)
  })
  with_values(expression, means, study$averaging$blocks)
}

# The sample variables that have one value for each unit.
unit_variables <- function(expression, study) {
  units <- study$units %||% seq_along(study$columns)
  first <- study$columns[match(units, units)]
  is_usable <- function(x) {
    is.atomic(x) && is.null(c(dim(x), attr(x, "disputed"))) &&
      all(are_same(x[study$columns], x[first]))
  }
  rows <- study$columns[match(seq_len(max(units)), units)]
  list2DF(lapply(Filter(is_usable, as.list(expression$sample_data)), `[`, rows), length(rows))
}
