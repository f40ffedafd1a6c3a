# Column headings that say "not a sample". A heading must consist of these words alone, so
# "Entrez_Gene_ID" and "geneLength" match, while "gene1" and "End_rep2" do not.

READ_ID_WORDS <- c(
  "id", "identifier", "name", "symbol", "accession", "ref", "gene", "probe", "set", "feature",
  "transcript", "tx", "protein", "locus", "tag", "tracking", "target", "cluster", "row", "mirna",
  "entrez", "ensembl", "ensg", "refseq", "genbank", "uniprot", "unigene", "ncbi", "hgnc", "hugo",
  "mgi", "affy", "external", "stable", "short", "official", "sample", "run", "library", "file"
)

READ_ANNOTATION_WORDS <- c(
  "description", "desc", "title", "annotation", "alias", "synonym", "biotype", "type", "note",
  "comment", "version", "index", "number", "taxid", "omim", "pubmed", "gweight", "gorder",
  "chr", "chrom", "chromosome", "seq", "start", "end", "stop", "position", "pos", "strand",
  "length", "len", "width", "size", "effective", "eff", "exon", "exonic", "cds", "tss", "bp", "kb",
  "gc", "content", "percent", "percentage", "pct",
  "basemean", "mean", "median", "average", "avg", "aveexpr", "sum", "total", "sd", "variance",
  "logfc", "log2fc", "log2foldchange", "foldchange", "lfcse", "logcpm", "stat", "rank",
  "pvalue", "pval", "padj", "adjpval", "qvalue", "qval", "fdr"
)

heading_consists_of <- function(headings, words) {
  bare <- gsub("[\\s_.:#%()/-]", "", headings, perl = TRUE)
  grepl(paste0("^(?:(?:", paste(words, collapse = "|"), ")s?)+$"), bare, TRUE, perl = TRUE)
}

is_id_heading <- function(headings) {
  heading_consists_of(headings, READ_ID_WORDS)
}

is_annotation_heading <- function(headings) {
  heading_consists_of(headings, c(READ_ID_WORDS, READ_ANNOTATION_WORDS))
}
