# A background cohort: prepared as `X` is, without the study's own samples, and matched by gene.

MIN_COHORT_SAMPLES <- 4

# A cohort that removes less of the noise than this changes no list.
MIN_USEFUL_SHARE <- 0.02

# Above this correlation among the study's best genes, the engine takes them out of the cohort.
MAX_COHERENCE <- 0.2

# The prepared cohort. `study` is the prepared expression that it will serve.
as_cohort <- function(background, study, assay) {
  raw <- unprepared_cohort(background, study, assay)
  raw$keys <- choose_gene_keys(raw, study)
  cohort <- prepare_with_warnings(check_cohort_size(raw))
  shared <- shared_samples(aligned_cohort(cohort, study), study)
  if (length(shared)) cohort <- prepare_expression(check_cohort_size(select_columns(raw, -shared)))
  report_shared_names(cohort, study)
  cohort
}

unprepared_cohort <- function(background, study, assay) {
  scale <- if (inherits(background, c("AsIs", "EList"))) "none" else study$scale
  if (inherits(background, "AsIs")) {
    if (typeof(background) %in% c("S4", "object")) {
      refuse_cohort("I() cannot wrap this. Give `background` as a matrix, as in I(assay(x)).")
    }
    oldClass(background) <- setdiff(oldClass(background), "AsIs")
  }
  if (scale == "none" && inherits(background, "DGEList")) scale <- "counts"
  assay <- cohort_assay(assay, background, study)
  cohort <- as_expression(background, assay, scale, name = "background")
  kind <- unsuited_scale(cohort)
  if (!is.null(kind)) {
    refuse_cohort("The cohort is on another scale than the study: ", advise_on_scale(kind, cohort))
  }
  cohort
}

check_cohort_size <- function(cohort) {
  if (sample_count(cohort) < MIN_COHORT_SAMPLES) {
    refuse_cohort(
      "`background` has ", counted(sample_count(cohort), "sample"), " of its own, too few to show ",
      "how genes vary together. Give at least ", MIN_COHORT_SAMPLES, ", and better 20 or more."
    )
  }
  cohort
}
