# Runs the methods of a comparison on the same data, each shielded from the others.

as_methods <- function(methods) {
  if (!(is.character(methods) || is.list(methods)) || length(methods) == 0) {
    refuse_comparison(
      "`methods` must name methods, or be a list such as list(\"t\", mine = my_function)."
    )
  }
  given <- names(methods) %||% character(length(methods))
  methods <- Map(as_method, methods, given)
  names(methods) <- vapply(methods, `[[`, character(1), "name")
  taken <- c("gene", "rank", names(methods))
  if (anyDuplicated(taken)) {
    refuse_comparison(
      "The name ", quoted(taken[duplicated(taken)][1]), " is taken. Rename it in `methods`."
    )
  }
  methods
}

refuse_comparison <- function(...) abort(..., class = "tellipsoid_comparison_error")

# Which built-in methods these are, under whatever names.
built_in_names <- function(methods) {
  unlist(lapply(methods, `[[`, "built_in"))
}

# The adaptive method without the cohort shows what the cohort adds.
methods_for_background <- function(methods, are_default) {
  if (are_default) methods <- c(methods, as_methods(c("no_background", "adaptive")))
  if (!any(c("adaptive", "direct") %in% built_in_names(methods))) {
    refuse_comparison(
      "No method here uses `background`. Add \"adaptive\" or \"direct\" to `methods`."
    )
  }
  methods
}

as_method <- function(method, name) {
  if (!is.function(method)) {
    method <- check_choice(method, "methods", names(built_in_methods()))
    if (!nzchar(name)) name <- method
    return(list(name = name, run = built_in_methods()[[method]], built_in = method))
  }
  if (!nzchar(name)) {
    refuse_comparison(
      "Each function in `methods` needs a name, as in list(\"t\", mine = my_function)."
    )
  }
  run <- function(data) {
    statistic <- method(data$observed, data$study$tested)
    if (is.matrix(statistic) && ncol(statistic) == 1) statistic <- statistic[, 1]
    order <- gene_order(names(statistic), rownames(data$observed), "Its result")
    warn_if_p_values(statistic[order], data$t[data$rows], name)
    method_result(statistic[order], "your function")
  }
  list(name = name, run = run)
}

warn_if_p_values <- function(statistic, t, name) {
  are_shares <- is.numeric(statistic) && length(statistic) == length(t) &&
    all(statistic >= 0 & statistic <= 1, na.rm = TRUE)
  average <- function(x) mean(x, na.rm = TRUE)
  largest_t <- rank(-abs(t)) <= length(t) / 20
  if (are_shares && isTRUE(average(statistic[largest_t]) < average(statistic) / 2)) {
    warn(
      "Method ", quoted(name), " seems to return p-values, but the largest value ranks first. ",
      "Return -log10(p).",
      class = "tellipsoid_method_result"
    )
  }
}

# Where to find each gene in a vector that may be named, and sorted in another way.
gene_order <- function(ids, genes, what) {
  if (is.null(ids) || identical(ids, genes) || !any(ids %in% genes)) {
    return(TRUE)
  }
  if (anyDuplicated(ids) || length(ids) != length(genes) || !setequal(ids, genes)) {
    refuse_comparison(
      what, " has names that do not match the genes one to one. Give it in row order, unnamed."
    )
  }
  match(genes, ids)
}

as_method_options <- function(P, keep, trend, threads) {
  list(
    paper = as_settings("paper", P = P),
    adaptive = as_settings("adaptive", keep = keep, trend = trend),
    threads = check_threads(threads)
  )
}

# What every method is given. The dense matrices are made only if a method asks for them.
comparison_data <- function(expression, study, options, cohort = NULL) {
  data <- list2env(list(expression = expression, study = study, options = options))
  data$cohort <- unless_null(cohort, aligned_cohort, expression)
  data$t <- engine_statistic("ordinaryT", expression, data)
  data$rows <- which(!is.na(data$t))
  if (length(data$rows) == 0) {
    refuse_comparison(
      "No gene has enough values and varies within groups, so there is nothing to compare."
    )
  }
  delayedAssign("observed", read_named_rows(expression, data$rows), assign.env = data)
  delayedAssign("complete", fill_missing(data$observed), assign.env = data)
  data
}

engine_statistic <- function(factory, expression, data) {
  read <- function(column) column("statistic")
  threads <- data$options$threads
  engine_results(list(factory), expression, list(data$study), read, threads, FALSE)[[1]]
}

fill_missing <- function(X) {
  if (!anyNA(X)) {
    return(X)
  }
  inform(
    "Methods that need complete data get the gene's mean for ",
    counted(sum(is.na(X)), "missing value"), "."
  )
  with_row_means(X)
}

# A gene's overall mean adds no difference between groups. A gene without any value gets zeros.
with_row_means <- function(X) {
  if (is.finite(sum(X))) {
    return(X)
  }
  absent <- which(!is.finite(X), arr.ind = TRUE)
  means <- rowMeans(X, na.rm = TRUE)[absent[, 1]]
  replace(X, absent, ifelse(is.finite(means), means, 0))
}

run_methods <- function(methods, data, seed, progress = FALSE) {
  report <- progress_reporter("Comparing methods", progress)
  runs <- methods
  for (k in seq_along(methods)) {
    report((k - 1) / length(methods))
    runs[[k]] <- with_seed(seed, run_method(methods[[k]], data))
    if (!is.na(runs[[k]]$error)) {
      warn(
        "Method ", quoted(names(runs)[k]), " did not run: ", runs[[k]]$error,
        class = "tellipsoid_method_failed"
      )
    }
  }
  runs
}

run_method <- function(method, data) {
  genes <- length(input_genes(data$expression))
  run <- list(
    statistic = rep(NA_real_, genes), rank = rep(NA_integer_, genes),
    ran = NA_character_, seconds = NA_real_, error = NA_character_
  )
  for (package in unlist(METHOD_PACKAGES[method$built_in])) suppressMessages(is_installed(package))
  started <- proc.time()[["elapsed"]]
  result <- tryCatch(check_method_result(method$run(data), length(data$rows)), error = identity)
  if (inherits(result, "error")) {
    run$error <- conditionMessage(result)
    return(run)
  }
  run$seconds <- proc.time()[["elapsed"]] - started
  run$ran <- result$ran
  rows <- input_rows(data$expression)[data$rows]
  run$statistic[rows] <- result$statistic
  run$rank[rows] <- rank(-result$strength, na.last = "keep", ties.method = "first")
  run
}

# `strength` orders the genes, largest first.
method_result <- function(statistic, ran, strength = if (is.numeric(statistic)) abs(statistic)) {
  list(statistic = statistic, ran = ran, strength = strength)
}

check_method_result <- function(result, genes) {
  statistic <- result$statistic
  if (!is.numeric(statistic) || length(statistic) != genes) {
    refuse_comparison(
      "It must return one number for each of the ", counted(genes, "gene"), ", not ",
      describe_value(statistic), "."
    )
  }
  if (all(is.na(statistic))) refuse_comparison("It returned only NA.")
  lacking <- sum(is.na(statistic)) - (result$withheld %||% 0)
  if (lacking > 0) {
    warn(
      result$ran, " gave no statistic for ", counted(lacking, "gene"), ".",
      class = "tellipsoid_method_result"
    )
  }
  result
}
