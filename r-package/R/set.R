# A set is a list of results, with attributes that hold once what their fits would repeat:
#
#   input     the `genes` and their `annotation`
#   analyses  as in analysis.R, without their results
#   failures  a data frame of what could not be tested
#
# Each result knows its `analysis` by number, its `contrast`, its level of `by`, and its `tally`.

new_set <- function(outcomes, input, contrasts) {
  analyses <- results <- list()
  for (k in seq_along(outcomes)) {
    own <- list()
    for (analysis in outcomes[[k]]$analyses) {
      analyses <- c(analyses, list(analysis[names(analysis) != "results"]))
      place <- list(analysis = length(analyses), by = names(outcomes)[k])
      own <- c(own, lapply(analysis$results, c, place))
    }
    results <- c(results, unname(own[intersect(contrasts, names(own))]))
  }
  name <- function(x) toString(c(x$by, if (is.null(x$by) || length(contrasts) > 1) x$contrast))
  names(results) <- make.unique(vapply(results, name, character(1)))
  failures <- list_failures(outcomes)
  say_once(lapply(outcomes, `[[`, "said"))
  say_once(lapply(results, `[[`, "said"))
  report_failures(describe_failures(failures), length(results))
  structure(
    lapply(results, function(result) result[names(result) != "said"]),
    input = list(genes = input$genes, annotation = input$annotation), analyses = analyses,
    failures = failures, format = RESULT_FORMAT, class = "tellipsoid_set"
  )
}

list_failures <- function(outcomes) {
  causes <- lapply(outcomes, `[[`, "causes")
  data.frame(
    by = rep(as.character(names(outcomes)), lengths(causes)[!is.null(names(outcomes))]),
    contrast = as.character(unlist(lapply(causes, names))), cause = as.character(unlist(causes))
  )
}

report_failures <- function(lines, tested) {
  text <- paste0("\n  ", lines, collapse = "")
  if (tested == 0) abort("No level of `by` could be tested:", text, class = "tellipsoid_untested")
  if (length(lines) > 0) warn("These could not be tested:", text, class = "tellipsoid_untested")
}

# A line for each level and cause.
describe_failures <- function(failures) {
  kinds <- paste(failures$by, failures$cause)
  vapply(split(failures, match(kinds, kinds)), function(rows) {
    paste0(quoted(rows$by[1]), " (", enumerate(rows$contrast, most = 3), "): ", rows$cause[1])
  }, character(1), USE.NAMES = FALSE)
}

# A result with its fit's tally, and without what set_element() can derive.
stored_result <- function(result, fit) {
  result[c("rank", "t_rank", "adjusted_p", if (!is.null(result$effects)) "p")] <- NULL
  c(result, list(tally = tally_fit(fit)))
}

counted_rows <- function(fit) {
  rates <- fit$table$adj.P.Val
  if (has_p_values(fit)) which(is_within(rates, counting_fdr(fit$fdr))) else fit$top$row
}

tally_fit <- function(fit) {
  u <- fit$table$u_star[counted_rows(fit)]
  signed <- function(sign) if (is_joint(fit)) NA_integer_ else sum(sign * u > 0)
  sides <- fit$study$sides
  list(
    samples = if (is.null(sides)) nrow(fit$study$matrix) else sum(sides != 0),
    genes = length(u), up = signed(1), down = signed(-1), best = which(fit$table$rank == 1)
  )
}

set_element <- function(set, result) {
  result$t_rank <- places(-abs(result$t))
  result$rank <- places(-abs(result$statistic), result$t_rank)
  if (!is.null(result$effects)) {
    own <- blended_effect(result$statistic, result$effects, result$diagnostics[["keep"]])
    result$p <- effect_p_values(own, result$test$q)
  }
  result$adjusted_p <- unless_null(result[["p"]], stats::p.adjust, "BH")
  fit <- new_fit(result, attr(set, "analyses")[[result$analysis]], attr(set, "input"))
  suppressWarnings(with_own_list(fit))
}

set_results <- function(set) {
  results <- check_result(set, "tellipsoid_set", "x")
  attributes(results) <- list(names = names(set))
  results
}

# Where elements are, by name, number or logical.
set_positions <- function(set, index) {
  if (is.factor(index)) index <- as.character(index)
  positions <- stats::setNames(seq_along(set), names(set))[index]
  if (anyNA(positions)) {
    refuse_argument(
      "The set has ", counted(length(set), "contrast"), ", ", enumerate(quoted(names(set)), 20),
      ", and not ", enumerate(quoted(index[is.na(positions)])), "."
    )
  }
  positions
}

#' @export
`[[.tellipsoid_set` <- function(x, i, ...) {
  position <- set_positions(x, i)
  if (length(position) != 1) refuse_argument("[[ takes one contrast. For several, use [.")
  set_element(x, set_results(x)[[position]])
}

#' @export
`$.tellipsoid_set` <- function(x, name) {
  x[[name]]
}

#' @export
`[.tellipsoid_set` <- function(x, i = TRUE, ...) {
  results <- set_results(x)[set_positions(x, i)]
  attributes(results) <- utils::modifyList(attributes(x), list(names = names(results)))
  results
}

#' @export
as.list.tellipsoid_set <- function(x, ...) {
  lapply(set_results(x), set_element, set = x)
}

#' @rdname top_genes
#' @export
as.data.frame.tellipsoid_set <- function(x, ...) {
  long_table(x, as.data.frame)
}

# The `contrast` of each element, and its level of `by` if it has one.
set_keys <- function(set) {
  field <- function(name) unlist(lapply(set_results(set), `[[`, name), use.names = FALSE)
  list2DF(Filter(length, list(contrast = field("contrast"), by = field("by"))))
}

long_table <- function(set, table_of) {
  outcomes <- lapply(set_results(set), function(x) overheard(table_of(set_element(set, x))))
  for (name in names(outcomes)) stop_in(name, outcomes[[name]]$error)
  say_once(lapply(outcomes, `[[`, "said"))
  tables <- unname(lapply(outcomes, `[[`, "value"))
  keys <- set_keys(set)[rep(seq_along(tables), vapply(tables, nrow, integer(1))), , drop = FALSE]
  `rownames<-`(with_columns_of(do.call(rbind, tables), keys, after = 0), NULL)
}
