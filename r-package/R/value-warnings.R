# Signs in the values themselves that `X` is not what the user thinks it is.

warn_about_values <- function(expression, columns = expression$columns) {
  transform <- expression$transform$name
  expression$transform <- list(name = "none")
  expression$columns <- columns
  values <- sample_of_values(expression)
  if (transform == "none") warn_if_unlogged(values) else warn_if_logged(values, transform)
  warn_if_empty_samples(expression)
}

sample_of_values <- function(expression) {
  spread_over <- function(x, most) x[unique(round(seq(1, length(x), length.out = most)))]
  expression$columns <- spread_over(expression$columns, 8)
  genes <- seq_along(expression$genes)
  values <- read_rows(expression, spread_over(genes, min(500, ceiling(length(genes) / 2))))
  values[is.finite(values)]
}

are_counts <- function(values) {
  all(values == round(values) & values >= 0)
}

# Raw values span orders of magnitude and lean far to the right; logged ones do neither.
warn_if_unlogged <- function(values) {
  q <- stats::quantile(values, c(0.005, 0.5, 0.995), names = FALSE)
  leaning <- if (are_counts(values)) 1.5 else 3
  if (!isTRUE(q[3] - q[2] > max(30, leaning * (q[2] - q[1])))) {
    return(invisible())
  }
  advice <- if (are_counts(values)) {
    "raw counts. Use transform = \"logcpm\" (or \"log2\", if they are intensities)"
  } else {
    "un-logged intensities. Use transform = \"log2\", or take logarithms first"
  }
  warn(
    "`X` looks like ", advice, ": the method expects a log scale.", class = "tellipsoid_unlogged"
  )
}

# Un-logged ratios are small too, but they centre on 1.
warn_if_logged <- function(values, transform) {
  may_be_ratios <- transform == "log2" && isTRUE(stats::median(values) < 2)
  if (!are_counts(values) && max(values) < 30 && !may_be_ratios) {
    warn(
      "`X` looks as if it is on a log scale already, and is being logged again. If so, pass the ",
      "values as a matrix and leave `transform` out.",
      class = "tellipsoid_logged_twice"
    )
  }
}

warn_if_empty_samples <- function(expression) {
  still_empty <- function(rows) {
    expression$columns[colSums(!is.na(read_rows(expression, rows))) == 0]
  }
  expression$columns <- still_empty(1)
  if (length(expression$columns) > 0) {
    for_each_slab(expression, function(rows) {
      if (length(expression$columns) > 0) expression$columns <<- still_empty(rows)
    })
  }
  if (length(expression$columns) > 0) {
    warn(
      "Every value is missing in ", enumerate(describe_samples(expression, expression$columns)),
      ", so the study is smaller than it seems. Remove the empty samples.",
      class = "tellipsoid_empty_samples"
    )
  }
}
