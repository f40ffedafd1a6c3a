# A background cohort: prepared as `X` is, without the study's own samples, and matched by gene.

MIN_COHORT_SAMPLES <- 4
MIN_MATCHED_SHARE <- 0.2
MIN_MATCHED_GENES <- 50

# A cohort that removes less of the noise than this changes no list.
MIN_USEFUL_SHARE <- 0.02

# Above this correlation among the study's best genes, the engine takes them out of the cohort.
MAX_COHERENCE <- 0.2

# The prepared cohort. `study` is the prepared expression that it will serve.
as_cohort <- function(background, study, assay) {
  if (!study$has_ids) abort("`X` has no gene IDs to match `background` by. Give both row names.")
  raw <- speaking_of_background(unprepared_cohort(background, study, assay))
  cohort <- speaking_of_background(prepare_cohort(raw, study))
  shared <- shared_samples(cohort, study)
  if (length(shared) > 0) {
    inform(
      "Leaving out ", counted(length(shared), "sample"), " of `background` that `X` has too: ",
      enumerate(describe_samples(cohort, cohort$columns[shared])), "."
    )
    raw$columns <- raw$columns[-shared]
    cohort <- speaking_of_background(prepare_cohort(raw, study))
  }
  report_shared_names(cohort, study)
  cohort
}

# The checks were written for `X`.
speaking_of_background <- function(code) {
  reworded <- function(condition) {
    as_logs <- "(,? and leave `transform` out| without `transform`)"
    text <- gsub(as_logs, ", wrapped in I()", conditionMessage(condition))
    condition$message <- if (grepl("`background`", text, fixed = TRUE)) {
      text
    } else if (grepl("`X`", text, fixed = TRUE)) {
      gsub("`X`", "`background`", text, fixed = TRUE)
    } else {
      paste("In `background`:", text)
    }
    condition
  }
  withCallingHandlers(
    tryCatch(code, tellipsoid_error = function(condition) stop(reworded(condition))),
    tellipsoid_warning = function(condition) {
      warning(reworded(condition))
      invokeRestart("muffleWarning")
    },
    message = function(condition) {
      message(reworded(condition))
      invokeRestart("muffleMessage")
    }
  )
}

unprepared_cohort <- function(background, study, assay) {
  is_logged <- inherits(background, c("AsIs", "EList"))
  if (inherits(background, "AsIs") && typeof(background) == "S4") {
    abort("I() cannot wrap this container. Give `background` as a matrix, as in I(assay(x)).")
  }
  if (inherits(background, "AsIs")) oldClass(background) <- setdiff(oldClass(background), "AsIs")
  has_assay <- inherits(background, "SummarizedExperiment") && is.character(assay) &&
    assay %in% SummarizedExperiment::assayNames(background)
  scale <- if (is_logged) "none" else study$scale
  if (scale == "none" && inherits(background, "DGEList")) scale <- "counts"
  cohort <- as_expression(background, if (has_assay) assay, scale, name = "background")
  if (!cohort$has_ids) abort("`background` has no gene IDs to match by. Give it row names.")
  check_cohort_scale(cohort)
  cohort
}

check_cohort_scale <- function(cohort) {
  kind <- unsuited_scale(cohort)
  if (is.null(kind)) {
    return(invisible())
  }
  abort(
    "`background` is on another scale than the study: it looks like ", SCALES[[kind]][1], ". ",
    if (kind == "logs") {
      "Give it on the scale of `X`, or wrap a matrix of logs that are ready to use in I()."
    } else if (kind %in% c("counts", "shallow", "logged_counts")) {
      "Give its counts as edgeR::DGEList(counts), which is filtered, normalised and logged."
    } else {
      "Give the logs of its normalised values, with NA for what was not measured, wrapped in I()."
    }
  )
}

prepare_cohort <- function(cohort, study) {
  if (sample_count(cohort) < MIN_COHORT_SAMPLES) {
    abort(
      "`background` has ", counted(sample_count(cohort), "sample"), " of its own, too few to show ",
      "how genes vary together. Give at least ", MIN_COHORT_SAMPLES, ", and better 20 or more."
    )
  }
  check_matched_genes(match_genes(study$genes, cohort$genes), study$genes, cohort)
  cohort <- prepare_expression(cohort)
  # A value that log2 cannot take must be found while the messages still name the cohort.
  if (cohort$pending == "log2") for_each_slab(cohort, function(rows) read_rows(cohort, rows))
  cohort
}

check_matched_genes <- function(rows, genes, cohort) {
  matched <- sum(!is.na(rows))
  if (matched >= max(MIN_MATCHED_GENES, MIN_MATCHED_SHARE * length(genes))) {
    return(invisible())
  }
  some <- function(ids) enumerate(quoted(utils::head(ids, 2)))
  abort(
    "Only ", big(matched), " of the study's ", counted(length(genes), "gene"), " have one row in ",
    "`background`. The study has IDs such as ", some(genes[is.na(rows)]), ", and the cohort ",
    some(cohort$genes), ". ",
    if (mean(cohort$samples %in% genes) > 0.5 && !is.null(cohort$samples)) {
      "It looks transposed: genes must be in rows."
    } else {
      "Give both the same kind of ID, with one row of the cohort for each."
    }
  )
}

# The cohort's row for each gene, or NA where it has none or several.
match_genes <- function(genes, known) {
  if (identical(genes, known)) {
    return(seq_along(genes))
  }
  genes[!nzchar(genes)] <- NA
  unversioned <- function(ids) sub("^(ENS[A-Z]*[0-9]+)[.][0-9]+$", "\\1", ids, useBytes = TRUE)
  bare <- unversioned(genes)
  has_one_version <- !is.na(match_one(bare, bare[!duplicated(genes)]))
  rows <- match_one(genes, known)
  ifelse(is.na(rows) & has_one_version, match_one(bare, unversioned(known)), rows)
}

# The cohort with the study's rows, and NA for a gene that it lacks.
aligned_cohort <- function(cohort, study) {
  cohort$lookup <- match_genes(study$genes, cohort$genes)
  cohort$input <- study[["input"]]
  cohort$genes <- study$genes
  cohort
}

# Names prove nothing, but a sample's two copies differ by a constant, up to their normalisation.
shared_samples <- function(cohort, study) {
  cohort <- aligned_cohort(cohort, study)
  matched <- which(!is.na(cohort$lookup))
  if (length(matched) < 2) {
    return(integer())
  }
  rows <- well_expressed_rows(study, matched)
  ours <- read_rows(study, rows)
  theirs <- read_rows(cohort, rows)
  is_copy <- function(sample) {
    gaps <- theirs - sample
    spread <- colMeans(sweep(gaps, 2, colMeans(gaps, na.rm = TRUE))^2, na.rm = TRUE)
    which(spread <= 0.01 * stats::quantile(spread, 0.75, na.rm = TRUE))
  }
  sort(unique(unlist(lapply(seq_len(ncol(ours)), function(j) is_copy(ours[, j])))))
}

report_shared_names <- function(cohort, study) {
  shared <- intersect(cohort$samples[cohort$columns], study$samples[study$columns])
  if (length(shared) > 0) {
    inform(
      "`X` and `background` both have samples called ", enumerate(quoted(shared), most = 3),
      ", with different values. If they are the same samples, remove them from `background`."
    )
  }
}
