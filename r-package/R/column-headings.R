# What a column's heading says of it, in a file or a data frame.

# A heading must consist of these words alone, so "Entrez_Gene_ID" and "geneLength" match, while
# "gene1" and "End_rep2" do not.
ID_WORDS <- c(
  "id", "identifier", "name", "symbol", "accession", "ref", "gene", "probe", "set", "feature",
  "transcript", "tx", "protein", "locus", "tag", "tracking", "target", "cluster", "row", "mirna",
  "entrez", "ensembl", "ensg", "refseq", "genbank", "uniprot", "unigene", "ncbi", "hgnc", "hugo",
  "mgi", "affy", "external", "stable", "short", "official", "sample", "run", "library", "file"
)

ANNOTATION_WORDS <- c(
  "description", "desc", "title", "annotation", "alias", "synonym", "biotype", "type", "note",
  "comment", "version", "index", "number", "taxid", "omim", "pubmed", "gweight", "gorder",
  "chr", "chrom", "chromosome", "seq", "start", "end", "stop", "position", "pos", "strand",
  "length", "len", "width", "size", "effective", "eff", "exon", "exonic", "cds", "tss", "bp", "kb",
  "gc", "content", "percent", "percentage", "pct",
  "mean", "median", "average", "avg", "aveexpr", "sum", "total", "sd", "variance", "dispersion",
  "logcpm", "stat", "rank", "svalue", "coverage"
)

# Alone, these are genes (SET, IDS) or could be samples.
WEAK_WORDS <- c("set", "ids", "tag", "ref", "tx", "pos", "short", "stable")

# No sample is named after these, so they tell wherever they stand, as in "padj_KO_vs_WT".
RESULT_WORDS <- paste0(
  "basemean|log2?fc|foldchange|lfcse|padj|adjpval|pvalue|detectionp|",
  "\\b[pq] ?val(?:ue)?s?\\b|^fdr$"
)

# These are as likely in a sample's name: "length_hg38" and "FullLength_1", "mean_KO" and "Mean_2".
DOUBTFUL_WORDS <- "length|chromosome|\\b(?:mean|median|average|avg|stderr|stdev|fdr)\\b"

# What limma, edgeR and their like call their statistics.
STATISTIC_WORDS <- "\\b(?:[tbfzpq]|lr|fc|se|df|ci [lr]|stat|logcpm|aveexpr)\\b"

# What a column measures, as in "ctl1_TPM", and the words that qualify that.
COUNT_WORDS <- c("count", "counts", "reads", "numreads", "readcount", "readcounts")
INTENSITY_WORDS <- c("intensity", "lfq", "maxlfq", "ibaq", "signal", "quantity")
MEASURE_WORDS <- c(
  COUNT_WORDS, INTENSITY_WORDS, "cpm", "logcpm", "rpm", "tpm", "fpkm", "rpkm", "abundance",
  "normalized", "normalised", "vst", "rlog"
)
RAW_WORDS <- c("raw", "read", "expected", "est")
SCALING_WORDS <- c("norm", "log", "log2", "scaled", "corrected", "tmm")

# FragPipe's kinds of count and intensity. Elsewhere, such a word may well name a sample.
FRAGPIPE_WORDS <- c("combined", "total", "unique", "razor")

# A data frame may hold bytes of another encoding, on which R's text functions stop.
valid_text <- function(x) {
  iconv(enc2utf8(as.character(x)), "UTF-8", "UTF-8", sub = "byte")
}

# Lower case, with one space between words, which also undoes make.names().
spaced_heading <- function(headings) {
  spaced <- trimws(gsub("[\\s_.:#%()/\\[\\]-]+", " ", tolower(valid_text(headings)), perl = TRUE))
  sub("avg signal", "signal", spaced, fixed = TRUE)
}

heading_consists_of <- function(headings, words) {
  any_of <- function(words) paste0("(?:", paste(words, collapse = "|"), ")")
  pattern <- paste0("^(?!", any_of(WEAK_WORDS), "$)(?:", any_of(words), "s?)+$")
  grepl(pattern, gsub(" ", "", spaced_heading(headings), fixed = TRUE), perl = TRUE)
}

is_id_heading <- function(headings) {
  heading_consists_of(headings, ID_WORDS)
}

is_result_heading <- function(headings) {
  spaced <- spaced_heading(headings)
  grepl(RESULT_WORDS, spaced, perl = TRUE) |
    grepl(RESULT_WORDS, gsub(" ", "", spaced, fixed = TRUE), perl = TRUE)
}

# A statistic is known by the results beside it: "t" by "logFC", and "KO_t" by "KO_logFC".
is_statistic_heading <- function(headings) {
  spaced <- spaced_heading(headings)
  results <- headings[is_result_heading(headings)]
  found <- length(results) > 0 & grepl(STATISTIC_WORDS, spaced, perl = TRUE)
  rests <- trimws(sub(STATISTIC_WORDS, "", spaced[found], perl = TRUE))
  is_shared <- function(rest) !nzchar(rest) || any(mentions_stem(results, rest))
  replace(found, found, vapply(rests, is_shared, logical(1)))
}

is_annotation_heading <- function(headings) {
  heading_consists_of(headings, c(ID_WORDS, ANNOTATION_WORDS)) | is_result_heading(headings) |
    grepl("entrez", spaced_heading(headings), fixed = TRUE)
}

# "ctl1_raw_counts" has the `measure` "raw counts" and the `stem` "ctl1".
split_measures <- function(headings) {
  all_words <- strsplit(spaced_heading(headings), " ", fixed = TRUE)
  is_fragpipe <- any(unlist(all_words) %in% c("spectral", "maxlfq"))
  parts <- vapply(all_words, function(words) {
    measures <- words %in% MEASURE_WORDS
    measures <- measures | (any(measures) & words %in% c(RAW_WORDS, SCALING_WORDS, "spectral")) |
      (is_fragpipe & words %in% FRAGPIPE_WORDS & c(words[-1], "") %in% c("spectral", "intensity"))
    c(paste(words[measures], collapse = " "), paste(words[!measures], collapse = " "))
  }, character(2))
  list(measure = parts[1, ], stem = parts[2, ])
}

# The measure that an analysis starts from, where a table has several: LFQ, or else raw counts,
# unless those count the spectra or beads behind an intensity.
is_primary_measure <- function(measures) {
  words <- strsplit(measures, " ", fixed = TRUE)
  is_raw <- function(x) any(x %in% COUNT_WORDS) && all(x %in% c(COUNT_WORDS, RAW_WORDS))
  are_reads <- !any(unlist(words) %in% INTENSITY_WORDS)
  grepl("^(max)?lfq intensity$", measures) | are_reads & vapply(words, is_raw, logical(1))
}

# Replicates are named alike, but for a number or a last letter.
has_sibling_heading <- function(headings) {
  pattern <- gsub("[0-9]+|\\b[a-z]$", "#", spaced_heading(headings), perl = TRUE)
  pattern %in% pattern[duplicated(pattern)]
}

# What each heading says beside the longest stem that it holds as whole words, as "ctl1 stderr"
# says "stderr" beside "ctl1"; or NA if it holds none.
beside_stems <- function(headings, stems) {
  padded <- paste0(" ", spaced_heading(headings), " ", recycle0 = TRUE)
  rests <- rep(NA_character_, length(headings))
  for (stem in sprintf(" %s ", unique(stems[order(nchar(stems))]))) {
    holds <- grepl(stem, padded, fixed = TRUE)
    rests[holds] <- trimws(sub(stem, " ", padded[holds], fixed = TRUE))
  }
  rests
}

mentions_stem <- function(headings, stems) {
  !is.na(beside_stems(headings, grep("[a-z]", as.character(stems), value = TRUE)))
}
