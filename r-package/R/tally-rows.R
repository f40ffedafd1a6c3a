# Rows that count the reads of no gene: the tallies of HTSeq (old versions have no underscores), of
# STAR and of a spreadsheet. They would distort the library sizes.

is_tally_row <- function(genes) {
  tallies <- c(
    "__[a-z_]+", "no_feature", "ambiguous", "too_low_aQual", "not_aligned", "alignment_not_unique",
    "N_(unmapped|multimapping|noFeature|ambiguous)", "(grand )?totals?", "sum"
  )
  pattern <- paste0("^(?:", paste(tallies, collapse = "|"), ")$")
  grepl(pattern, genes, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
}

# `place(row)` says where a row is.
warn_of_tally_rows <- function(genes, place) {
  found <- which(is_tally_row(genes))
  if (length(found) > 0) {
    warn(
      "Some rows look like tallies or summaries and not genes, first on ", place(found[1]), ": ",
      enumerate(quoted(genes[found])), ". They are kept, and distort any library size. Use ",
      "transform = \"counts\" in tellipsoid(), which drops them, or remove them.",
      class = "tellipsoid_summary_rows"
    )
  }
}
