# An argument without names is taken in the order of the columns. If another had to be reordered by
# name, the first may well have come from the same sheet, in the sheet's order.

check_one_order <- function(variables, expression) {
  sheet <- list(argument = "sample_data", order = expression$sheet_order)
  reordered <- Find(function(x) is.unsorted(x$order), c(variables, list(sheet)))
  if (is.null(reordered)) {
    return(invisible())
  }
  unnamed <- Filter(function(x) is.null(x$order), variables)
  verdicts <- vapply(unnamed, judge_order, character(1), rank(reordered$order), expression)
  arguments <- vapply(unnamed, `[[`, character(1), "argument")
  findings <- c(wrong = "seems to be in that other order too", unsure = "follows the columns")
  describe <- function(verdict) {
    argument <- arguments[verdicts == verdict][1]
    paste0(
      "`", reordered$argument, "` is in another order than the columns of `X`, and was matched by ",
      "name. `", argument, "` has no names, and ", findings[[verdict]], ". ",
      if (argument == "design") {
        "Give `design` as a formula over `sample_data`, or give it the samples' names as row names."
      } else {
        "Give the sheet as `sample_data` and name its columns, or name each value by sample."
      }
    )
  }
  if ("wrong" %in% verdicts) refuse_samples(describe("wrong"))
  if ("unsure" %in% verdicts) warn(describe("unsure"), class = "tellipsoid_sample_order")
}

judge_order <- function(variable, order, expression) {
  columns <- lapply(unname(as.list(data.frame(variable$value))), paste)
  rows <- row_keys(variable$value)
  table <- lapply(expression$sample_data, paste)
  is_in_table <- function(x) any(vapply(table, identical, logical(1), x))
  count_derived <- function(at) {
    sum(vapply(columns, function(x) is_derived(x[at], table), logical(1)))
  }
  if (identical(rows, rows[order]) || is_in_table(rows)) {
    return("right")
  }
  fits_other <- is_in_table(rows[order]) || count_derived(order) > count_derived(TRUE) ||
    fits_far_better(rows[order], rows, expression)
  if (fits_other) "wrong" else "unsure"
}

row_keys <- function(x) do.call(paste, c(unname(as.list(data.frame(x))), sep = "\r"))

# Whether `x` copies a column of the table, or codes its groups as model.matrix() does.
is_derived <- function(x, table) {
  any(vapply(table, function(column) {
    identical(x, column) ||
      (length(unique(column)) <= length(x) / 2 && identical(x, x[match(column, column)]))
  }, logical(1)))
}

# Whether the samples that share a value are much more alike under one assignment than the other.
fits_far_better <- function(one, other, expression) {
  values <- read_rows(expression, sampled_rows(expression, 500))
  # Ranks serve for counts and logs alike.
  ranks <- t(apply(values, 2, rank))
  spread <- function(codes) {
    groups <- as_categories(codes)
    stats::median(colSums((ranks - group_means(ranks, groups)[groups, , drop = FALSE])^2))
  }
  spread(one) < spread(other) / 2
}
