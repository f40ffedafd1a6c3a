#' Print or summarise a set of fits
#'
#' Both give a row for each contrast. Genes are counted at the set's `fdr`, or else at 0.05, within
#' each contrast. For the paper's method without permutations, they are those of each list.
#'
#' @param x,object A result of [tellipsoid_many()].
#' @param n The number of contrasts to show.
#' @param ... Not used.
#' @return `print()` returns `x` invisibly. `summary()` returns a data frame of `contrast`, `by` if
#'   it was given, `samples` (those compared, or blocks if the test is between them), `genes`, `up`
#'   and `down` (NA in a joint test), and the `best` gene.
#' @examples
#' X <- simulate_expression(n = 12, up = 0, seed = 1)$X
#' X[1:30, 9:12] <- X[1:30, 9:12] + 4
#' summary(tellipsoid_many(X, rep(c("A", "B", "C"), each = 4), "pairs"))
#' @export
summary.tellipsoid_set <- function(object, ...) {
  tallies <- do.call(Map, c(f = c, unname(lapply(set_results(object), `[[`, "tally"))))
  tallies$best <- set_gene_labels(object, NULL)[tallies$best]
  cbind(set_keys(object), list2DF(tallies))
}

#' @rdname summary.tellipsoid_set
#' @export
print.tellipsoid_set <- function(x, n = 100, ...) {
  n <- if (identical(n, Inf)) length(x) else check_whole(n, "n", least = 0)
  if (length(set_results(x)) == 0) {
    writeLines("Tellipsoid: no contrast")
    return(invisible(x))
  }
  writeLines(c(describe_set(x), "", paste0(describe_counting(x), ":")))
  table <- summary(x)
  if (!anyNA(table$up)) table$genes <- NULL
  if (n > 0) print(utils::head(table, n), row.names = FALSE)
  failures <- describe_failures(attr(x, "failures"))
  writeLines(c(
    if (length(x) > n) paste0("... and ", big(length(x) - n), " more: see summary()."),
    paste("Not tested:", failures, recycle0 = TRUE), character()
  ))
  invisible(x)
}

describe_set <- function(set) {
  fit <- set[[1]]
  tests <- lapply(set_results(set), `[[`, "test")
  analyses <- attr(set, "analyses")
  words <- vapply(tests, `[[`, character(1), "contrast")
  words <- unique(sub(", with the residuals of .*?(, where|, averaged|$)", "\\1", words))
  adjusted <- Reduce(intersect, lapply(tests, `[[`, "adjusted"))
  blocking <- unique(unlist(lapply(tests, `[[`, "blocking")))
  dropped <- unique(unlist(lapply(analyses, function(x) x$layout$dropped)))
  kept <- unique(range(vapply(analyses, function(x) length(x$mean), integer(1))))
  c(
    paste0("Tellipsoid (", describe_method(fit$settings), "): ", counted(length(set), "contrast")),
    paste0(counted(nrow(fit$table), "gene"), ": ", words[1], if (length(words) > 1) ", and so on"),
    if (length(adjusted) > 0) paste("Adjusted for:", enumerate(adjusted)),
    if (length(blocking) > 0) paste("Blocks:", enumerate(blocking, most = 2)),
    if (fit$transform$name != "none") paste("Transform:", describe_transform(fit$transform)),
    if (kept[1] < nrow(fit$table)) paste("Genes kept:", paste(big(kept), collapse = " to ")),
    if (length(dropped) > 0) paste("Left out:", describe_dropped(dropped)),
    if (!is.null(fit$background)) paste("Background:", counted(fit$background[[1]], "sample"))
  )
}

describe_counting <- function(set) {
  analysis <- attr(set, "analyses")[[1]]
  if (analysis$settings$method == "paper" && !permutes(analysis$settings)) {
    "Genes in each list"
  } else {
    paste("Genes at an FDR of", counting_fdr(analysis$fdr), "within each contrast")
  }
}

set_gene_labels <- function(set, label) {
  input <- attr(set, "input")
  gene_labels(c(list(gene = input$genes), input$annotation), label)
}
