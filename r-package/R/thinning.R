# Plants differences in counts by binomial thinning, which leaves them counts.

thinning_sampler <- function(expression, sizes, up, down, effect) {
  effect <- check_number(effect %||% 1, "effect", "a positive number", function(x) x > 0)
  labels <- factor(rep(c("control", "treated"), sizes))
  force(up)
  force(down)
  function() {
    drawn <- draw_counts(expression, sum(sizes))
    X <- drawn$values
    study <- list(matrix = cbind(1, labels == "treated"), q = 1L, tested = labels)
    sizes <- with_judged_sizes(drawn$normalisation, colSums(X))$filter_sizes
    expressed <- which(is.na(filter_counts(X, drawn, study, sizes)))
    each <- max(1, round(0.025 * length(expressed)))
    genes <- choose_genes(expressed, up %||% each, down %||% each)
    thinned <- function(reads) stats::rbinom(length(reads), reads, 2^-effect)
    X[genes$up, labels == "control"] <- thinned(X[genes$up, labels == "control"])
    X[genes$down, labels == "treated"] <- thinned(X[genes$down, labels == "treated"])
    drawn$values <- X
    list(X = X, labels = labels, truth = seq_len(nrow(X)) %in% unlist(genes), expression = drawn)
  }
}

# Some samples at random, with the container's normalisation for them.
draw_counts <- function(expression, count) {
  columns <- sample.int(sample_count(expression), count)
  raw <- untransformed(expression)
  raw$columns <- columns
  counts <- round(check_counts(read_named_rows(raw), raw, seq_along(raw$genes)))
  drawn <- with_values(raw, counts)
  drawn$sample_data <- drawn$sheet_order <- drawn$design <- NULL
  drawn$normalisation <- select_normalisation(expression$normalisation, TRUE, columns)
  drawn$unusable <- expression$unusable[, columns, drop = FALSE]
  drawn
}

choose_genes <- function(eligible, up, down) {
  up <- check_whole(up, "up", least = 0, most = length(eligible))
  down <- check_whole(down, "down", least = 0, most = length(eligible) - up)
  chosen <- eligible[sample.int(length(eligible), up + down)]
  list(up = chosen[seq_len(up)], down = chosen[up + seq_len(down)])
}
