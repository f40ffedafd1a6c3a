# What is tested: a factor of two groups, baseline first, or a numeric trait.

as_tested <- function(labels, reference) {
  if (!is_trait(labels)) {
    return(as_groups(labels, reference))
  }
  if (!is.null(reference)) {
    abort("`reference` applies to two groups, but `labels` is a continuous trait. Leave it out.")
  }
  distinct <- sort(unique(labels))
  if (length(distinct) <= 5 && !inherits(labels, "AsIs")) {
    inform("Treating `labels` as a continuous trait with the values ", enumerate(distinct), ".")
  }
  as.double(labels)
}

is_trait <- function(labels) {
  is.numeric(labels) &&
    (inherits(labels, "AsIs") || (length(unique(labels)) > 2 && !looks_like_codes(labels)))
}

# Repeated numbers 1, 2, 3 are more likely to name groups than to measure a dose.
looks_like_codes <- function(x, most = 5) {
  distinct <- sort(unique(as.double(x)))
  length(distinct) %in% 3:most && anyDuplicated(x) > 0 && distinct[1] %in% 0:1 &&
    all(diff(distinct) == 1)
}

as_groups <- function(labels, reference) {
  groups <- as_categories(labels)
  sizes <- tabulate(groups, nlevels(groups))
  listing <- function() enumerate(paste0(quoted(levels(groups)), " (", sizes, ")"), most = 10)
  if (length(sizes) != 2) {
    abort(
      "`labels` has ", counted(length(sizes), "group"), ": ", listing(), ". Two are needed.",
      if (length(sizes) > 2) " Set the others to NA, or give a `design`.",
      if (length(sizes) > 2 && is.numeric(labels)) " For a continuous trait, use I(labels)."
    )
  }
  if (any(sizes < 2)) {
    abort("Too few samples: each group needs at least 2, but `labels` has ", listing(), ".")
  }
  if (is.null(reference)) {
    return(groups)
  }
  if (is.atomic(reference)) reference <- as.character(reference)
  stats::relevel(groups, check_choice(reference, "reference", levels(groups)))
}

# A factor keeps its level order. Text is sorted by its bytes, which no locale changes.
as_categories <- function(x) {
  if (is.character(x)) x <- enc2utf8(x)
  levels <- if (is.factor(x)) levels(droplevels(x)) else sort(unique(x), method = "radix")
  factor(as.character(x), levels = unique(as.character(levels)))
}

is_absent <- function(x) {
  if (is.factor(x)) is.na(as.character(x)) else is.na(x)
}
