# The built-in methods of a comparison. Each takes `comparison_data()` and scores the tested genes.

built_in_methods <- function() {
  list(
    tellipsoid = function(data) run_tellipsoid(data, data$options$paper),
    adaptive = function(data) run_tellipsoid(data, data$options$adaptive),
    t = run_t,
    sam = run_sam,
    edge = function(data) if (is_installed("edge")) run_edge(data) else run_odp(data),
    odp = run_odp,
    limma = run_limma,
    sva = run_sva
  )
}

run_tellipsoid <- function(data, settings) {
  fit <- fit_study(data$expression, data$study, settings, data$options$threads)
  warn_about_fit(fit)
  method_result(
    fit$table$u_star[data$rows], paste(settings$method, "method"),
    strength = -fit$table$rank[data$rows]
  )
}

run_t <- function(data) {
  method_result(engine_statistic("ordinaryT", data$expression, data)[data$rows], "pooled t")
}

run_odp <- function(data) {
  log_ratio <- engine_statistic("odp", as_expression(data$complete), data)
  method_result(log_ratio, "odp (built in)", strength = log_ratio)
}

# d does not depend on the permutations, so samr gets as few as it accepts.
run_sam <- function(data) {
  require_package("samr", "for SAM")
  input <- list(x = unname(data$complete), y = as.integer(data$study$tested), logged2 = TRUE)
  fit <- without_output(samr::samr(input, resp.type = "Two class unpaired", nperms = 2))
  method_result(fit$tt, describe_package("samr"))
}

# The statistic does not depend on the bootstrap. lambda = 0 skips a q-value fit that can fail.
run_edge <- function(data) {
  X <- data$complete
  dimnames(X) <- lapply(dim(X), function(count) as.character(seq_len(count)))
  study <- edge::build_study(X, grp = data$study$tested, sampling = "static")
  fit <- without_output(edge::odp(study, bs.its = 1, verbose = FALSE, lambda = 0))
  statistic <- edge::qvalueObj(fit)$stat
  method_result(statistic, describe_package("edge"), strength = statistic)
}

run_limma <- function(data) {
  require_package("limma", "for its moderated t")
  method_result(moderated_t(data$observed, data$study$matrix), describe_package("limma"))
}

run_sva <- function(data) {
  require_package("sva", "for surrogate variables")
  design <- data$study$matrix
  found <- without_output(sva::sva(unname(data$complete), design, design[, 1, drop = FALSE]))
  if (found$n.sv > 0) design <- cbind(design, found$sv)
  method_result(moderated_t(data$observed, design), paste(describe_package("sva"), "+ limma"))
}

moderated_t <- function(X, design) {
  limma::eBayes(limma::lmFit(unname(X), unname(design)))$t[, 2]
}

without_output <- function(code) {
  utils::capture.output(result <- code)
  result
}

describe_package <- function(package) {
  paste(package, getNamespaceVersion(package))
}
