# The methods under test. Each takes a drawn study and returns its genes' `statistic` and, if it has
# them, their `adjusted` p-values.

group_design <- function(study) {
  stats::model.matrix(~ study$labels)
}

with_p <- function(statistic, p) {
  list(statistic = unname(statistic), adjusted = p.adjust(unname(p), "BH"))
}

# Further arguments go to tellipsoid(). A study of counts goes in as counts.
our_fit <- function(study, method, ..., cohort = TRUE) {
  is_raw <- !is.null(study$counts)
  arguments <- list(
    X = if (is_raw) study$counts else study$X, labels = study$labels, method = method,
    transform = if (is_raw) "counts", contrast = if (nlevels(study$labels) > 2) "any",
    keep = study$keep, trend = if (!is.null(study$keep)) TRUE, covariates = study$covariates,
    block = study$block, background = if (cohort) study$background, ...
  )
  quietly(do.call(tellipsoid::tellipsoid, Filter(Negate(is.null), arguments)))
}

our_method <- function(...) {
  function(study) {
    fit <- our_fit(study, ...)
    adjusted <- if (!all(is.na(fit$table$adj.P.Val))) fit$table$adj.P.Val
    list(statistic = fit$table$u_star, adjusted = adjusted, diagnostics = fit$diagnostics)
  }
}

limma_trend <- function(study, surrogates = NULL) {
  tested <- seq_len(nlevels(study$labels))[-1]
  fit <- limma::lmFit(unname(study$X), cbind(group_design(study), surrogates))
  fit <- quietly(limma::eBayes(fit[, tested], trend = TRUE))
  if (length(tested) == 1) with_p(fit$t[, 1], fit$p.value[, 1]) else with_p(fit$F, fit$F.p.value)
}

sva_limma <- function(study) {
  design <- group_design(study)
  varying <- study$X[two_sample_fit(study$X, as.integer(study$labels))$norm > 1e-8, ]
  found <- quietly(sva::sva(varying, design, design[, 1, drop = FALSE]))
  limma_trend(study, if (found$n.sv > 0) found$sv)
}

# d does not depend on the permutations, so samr gets as few as it accepts.
sam <- function(study) {
  input <- list(x = unname(study$X), y = as.integer(study$labels), logged2 = TRUE)
  list(statistic = quietly(samr::samr(input, resp.type = "Two class unpaired", nperms = 2))$tt)
}

voom <- function(study) {
  design <- group_design(study)
  fit <- limma::eBayes(limma::lmFit(limma::voom(with_tmm(study$counts), design), design))
  with_p(fit$t[, 2], fit$p.value[, 2])
}

edger <- function(study) {
  design <- group_design(study)
  counts <- edgeR::estimateDisp(with_tmm(study$counts), design, tagwise = FALSE)
  table <- edgeR::glmQLFTest(edgeR::glmQLFit(counts, design), coef = 2)$table
  with_p(sign(table$logFC) * sqrt(pmax(table$F, 0)), table$PValue)
}

deseq2 <- function(study) {
  samples <- data.frame(group = factor(as.integer(study$labels)))
  set <- quietly(DESeq2::DESeqDataSetFromMatrix(unname(study$counts), samples, ~group))
  table <- DESeq2::results(quietly(DESeq2::DESeq(set)), alpha = LEVEL)
  list(statistic = replace(table$stat, is.na(table$pvalue), NA), adjusted = table$padj)
}

quietly <- function(code) {
  utils::capture.output(result <- suppressMessages(suppressWarnings(code)))
  result
}

# A peer's results are kept under target/, named by the data, the code and the package's version.
cached <- function(method, package) {
  function(study) {
    key <- list(study$X, study$labels, deparse(method), getNamespaceVersion(package))
    path <- file.path("target", "accuracy", paste0(cli::hash_obj_md5(key), ".rds"))
    if (!file.exists(path)) {
      result <- method(study)
      dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
      saveRDS(result, path, compress = FALSE)
    }
    readRDS(path)
  }
}

# A method that takes seconds a study runs on the first few draws only.
slow <- function(method, package) {
  structure(cached(method, package), draws = 3)
}

BASELINE <- list("limma-trend" = limma_trend)
ADAPTIVE <- list(Adaptive = our_method("adaptive"))
DIRECT <- list(Direct = our_method("direct"))
OURS <- c(ADAPTIVE, Paper = our_method("paper"))
PEERS <- list(SAM = slow(sam, "samr"), sva = slow(sva_limma, "sva"))
COUNT_PEERS <- list(
  voom = cached(voom, "limma"), edgeR = slow(edger, "edgeR"), DESeq2 = slow(deseq2, "DESeq2")
)
WITH_AND_WITHOUT <- list(
  "No cohort" = our_method("adaptive", cohort = FALSE), Cohort = our_method("adaptive")
)
