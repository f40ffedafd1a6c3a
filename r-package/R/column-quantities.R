# Numeric columns that are not samples: a second measure of each sample, a length, a statistic.

without_other_quantities <- function(table, columns) {
  names <- table$names
  headings <- spaced_heading(names)
  doubtful <- grep(DOUBTFUL_WORDS, headings, perl = TRUE)
  statistics <- which(is_statistic_heading(names))
  plain <- setdiff(columns, c(doubtful, statistics))
  if (length(plain) == 0) {
    return(columns)
  }
  main <- main_measure(names, plain)
  open <- setdiff(columns, c(main$columns, main$summaries))
  has_letter_samples <- any(grepl("^[a-z]$", headings[plain]))
  if (!has_letter_samples) {
    # A statistic that touches no sample lies among the results.
    open <- setdiff(open, setdiff(statistics, c(plain - 1, plain + 1)))
  }
  is_companion <- mentions_stem(names[open], main$stems)
  is_replicate <- has_sibling_heading(names[columns])[match(open, columns)] & !is_companion
  is_replicate[open %in% statistics] <- has_letter_samples
  # A table that has shown several measures of each sample may well have more.
  is_open <- !main$has_rivals | !(is_companion | nzchar(split_measures(names[open])$measure))
  settle_doubts(table, main$columns, open[is_open], is_replicate[is_open])
}

# A column in doubt is settled only where its heading and its values agree. A sample is named like
# a replicate and has values like the other samples'; annotation has neither.
settle_doubts <- function(table, samples, open, is_replicate) {
  is_alike <- resembles_samples(table, open, samples)
  with_open <- function(chosen) sort(c(samples, open[chosen]))
  if (any(is_replicate != is_alike)) {
    refuse_file(
      "It is unclear whether ", enumerate(quoted(table$names[open[is_replicate != is_alike]])),
      " and ", quoted(table$names[samples[1]]), " are all samples. If so, pass ",
      samples_argument(with_open(is_replicate | is_alike)), ", and if not, ",
      samples_argument(with_open(is_replicate & is_alike)), "."
    )
  }
  with_open(is_alike)
}

# The `columns` of the measure to analyse and their `stems`; the `summaries`, such as "mean_TPM";
# and whether the measure has rivals: other measures of the same samples.
main_measure <- function(names, columns) {
  parts <- split_measures(names[columns])
  is_summary <- is_annotation_heading(parts$stem)
  members <- function(measure) parts$measure == measure & !is_summary
  rivals <- function(measure) !members(measure) & parts$stem %in% parts$stem[members(measure)]
  measures <- setdiff(parts$measure[!is_summary], "")
  sizes <- vapply(measures, function(measure) sum(members(measure)), numeric(1))
  is_primary <- is_primary_measure(measures)
  is_family <- function(measure) sizes[[measure]] > 1 || any(rivals(measure))
  main <- Find(is_family, measures[order(!is_primary, -sizes)], nomatch = "")
  if (!any(members(main))) {
    return(list(columns = columns, has_rivals = FALSE))
  }
  offered <- members(main) | rivals(main)
  primary <- intersect(measures[is_primary], parts$measure[offered])
  if (any(rivals(main)) && !identical(primary, main)) {
    kinds <- beside_stems(names[columns], parts$stem[rivals(main)])
    kinds[is.na(kinds) & offered] <- parts$measure[is.na(kinds) & offered]
    choices <- vapply(split(columns, kinds), function(at) {
      paste(samples_argument(at), "for those like", quoted(names[at[1]]))
    }, character(1))
    refuse_file(
      "The columns hold several measures of the same samples. Choose one: ",
      enumerate(choices, 20), "."
    )
  }
  list(
    columns = columns[members(main)], stems = parts$stem[members(main)],
    summaries = columns[is_summary], has_rivals = any(rivals(main))
  )
}

# `samples = 2:9`, ready to be copied.
samples_argument <- function(at) {
  step <- unique(diff(at))
  runs <- split(at, cumsum(c(1, diff(at) != 1)))
  code <- toString(lapply(runs, function(run) paste(unique(range(run)), collapse = ":")))
  if (length(runs) > 1) code <- paste0("c(", code, ")")
  if (length(step) == 1 && step > 1) code <- paste0("seq(", toString(c(range(at), step)), ")")
  paste0("`samples = ", code, "`")
}

# Whether each column has the samples' size of values, and their fractions and zeros.
resembles_samples <- function(table, columns, samples) {
  at <- preview_positions(nrow(table$rows), 500)
  preview <- function(j) {
    x <- table$columns[[j]][at]
    x <- if (is.numeric(x)) x else parse_number_cells(x, table$style)
    x[is.finite(x)]
  }
  pool <- unlist(lapply(samples[preview_positions(length(samples), 25)], preview))
  usual <- stats::quantile(pool[pool != 0], c(0.1, 0.9))
  vapply(lapply(columns, preview), function(x) {
    size <- stats::median(x[x != 0])
    lacks_zeros <- mean(pool == 0) * length(x) > 20 && all(x != 0)
    isTRUE(size >= usual[1] && size <= usual[2] && is_whole(x) == is_whole(pool) && !lacks_zeros)
  }, logical(1))
}

# Under an unknown heading, another quantity shows only by its values.
warn_of_odd_samples <- function(values, names) {
  at <- preview_positions(length(values[[1]]))
  whole <- vapply(values, function(x) is_whole(x[at]), logical(1))
  are_counts <- mean(whole) > 0.5
  # Estimated counts are whole in some cells and not in others.
  is_fraction <- function(x) isTRUE(mean(x[at] != trunc(x[at]), na.rm = TRUE) > 0.5)
  odd <- if (are_counts) vapply(values, is_fraction, logical(1)) else whole
  # All of a column must bear out what its first rows suggest.
  is_odd <- function(x) length(unique(x)) >= 10 && is_whole(x) != are_counts
  odd[odd] <- vapply(values[odd], is_odd, logical(1))
  if (any(odd) && mean(odd) <= 1 / 3) {
    warn(
      "Unlike the other samples, ", enumerate(quoted(names[odd])), " holds ",
      if (are_counts) "fractions" else "only whole numbers", ". If it is not a sample, name it in ",
      "`annotation` of read_expression().",
      class = "tellipsoid_odd_sample"
    )
  }
}

warn_of_rescaled_samples <- function(values, names) {
  previews <- lapply(values, `[`, preview_positions(length(values[[1]])))
  is_telling <- function(x) length(unique(x)) >= 30 && is.unsorted(x, na.rm = TRUE)
  telling <- which(vapply(previews, is_telling, logical(1)) & !duplicated(previews))
  orders <- vapply(previews[telling], function(x) paste(order(x), collapse = " "), character(1))
  copies <- telling[duplicated(orders)]
  if (length(copies) > 0) {
    warn(
      quoted(names[copies[1]]), " puts the genes in the same order as ",
      quoted(names[telling[match(orders[duplicated(orders)][1], orders)]]), ", so it seems to be ",
      "that sample on another scale. To leave out every such column, give read_expression() ",
      "`annotation = c(", paste(quoted(names[copies]), collapse = ", "), ")`.",
      class = "tellipsoid_odd_sample"
    )
  }
}
