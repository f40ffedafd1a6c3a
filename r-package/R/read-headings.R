# Column headings that say "not a sample". A heading must consist of these words alone, so
# "Entrez_Gene_ID" and "geneLength" match, while "gene1" and "End_rep2" do not.

reader_id_words <- c(
  "id", "identifier", "name", "symbol", "accession", "ref", "gene", "probe", "set", "feature",
  "transcript", "tx", "protein", "locus", "tag", "tracking", "target", "cluster", "row", "mirna",
  "entrez", "ensembl", "ensg", "refseq", "genbank", "uniprot", "unigene", "ncbi", "hgnc", "hugo",
  "mgi", "affy", "external", "stable", "short", "official", "sample", "run", "library", "file"
)

reader_annotation_words <- c(
  "description", "desc", "title", "annotation", "alias", "synonym", "biotype", "type", "note",
  "comment", "version", "index", "number", "taxid", "omim", "pubmed", "gweight", "gorder",
  "chr", "chrom", "chromosome", "seq", "start", "end", "stop", "position", "pos", "strand",
  "length", "len", "width", "size", "effective", "eff", "exon", "exonic", "cds", "tss", "bp", "kb",
  "gc", "content", "percent", "percentage", "pct",
  "basemean", "mean", "median", "average", "avg", "aveexpr", "sum", "total", "sd", "variance",
  "logfc", "log2fc", "log2foldchange", "foldchange", "lfcse", "logcpm", "stat", "rank",
  "pvalue", "pval", "padj", "adjpval", "qvalue", "qval", "fdr"
)

# Alone, these are genes (SET, IDS) or could be samples.
reader_weak_words <- c("set", "ids", "tag", "ref", "tx", "pos", "short", "stable")

# These are telling wherever they stand, as in "length_hg38" or "padj_KO_vs_WT".
reader_strong_words <- "entrez|length|chromosome|logfc|log2fc|foldchange|pvalue|padj|adjpval"

bare_heading <- function(headings) {
  gsub("[\\s_.:#%()/-]", "", headings, perl = TRUE)
}

heading_consists_of <- function(headings, words) {
  any_of <- function(words) paste0("(?:", paste(words, collapse = "|"), ")")
  pattern <- paste0("^(?!", any_of(reader_weak_words), "$)(?:", any_of(words), "s?)+$")
  grepl(pattern, bare_heading(headings), ignore.case = TRUE, perl = TRUE)
}

is_id_heading <- function(headings) {
  heading_consists_of(headings, reader_id_words)
}

is_annotation_heading <- function(headings) {
  heading_consists_of(headings, c(reader_id_words, reader_annotation_words)) |
    grepl(reader_strong_words, bare_heading(headings), ignore.case = TRUE, perl = TRUE)
}
