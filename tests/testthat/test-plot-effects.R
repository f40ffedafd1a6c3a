# Gene 1 moves alone, genes 3 to 200 with their programme, and gene 2 of that programme stays put.
X <- withr::with_seed(1, {
  activity <- rnorm(30) + 3 * (1:30 > 15)
  X <- 8 + outer(c(0, rep(1, 199), numeric(800)), activity) + rnorm(30000, sd = 0.3)
  X[1:2, 16:30] <- X[1:2, 16:30] + c(3, -3)
  X
})
fit <- tellipsoid(X, rep(1:2, each = 15), method = "adaptive", fdr = 0.05)

test_that("the plot of effects tells what moved alone, with its programme, or not at all", {
  genes <- plot(fit, "effects")$data
  kinds <- as.character(genes$kind[match(1:200, genes$name)])
  expect_identical(kinds[1:2], c("Moved alone", "Stayed behind"))
  expect_identical(unique(kinds[-(1:2)]), "Moved with its programme")
  expect_close(genes$total, fit$table$logFC[as.integer(genes$name)])
})

test_that("the intervals are those of the table", {
  drawn <- plot(fit, "intervals", n = 5, effect = "direct")$data
  expected <- top_genes(fit, 5, effect = "direct", confint = TRUE)
  expect_identical(drawn$CI.L[drawn$kind == "Direct"], expected$CI.L)
  expect_close(drawn$estimate[drawn$kind == "Total"], expected$logFC)
})

test_that("the plots of the list follow `effect`, on both axes", {
  for (effect in EFFECTS) {
    expected <- top_genes(fit, Inf, effect = effect, confint = TRUE)
    volcano <- plot(fit, "volcano", effect = effect)$data
    expect_close(rev(volcano$change), expected$estimate)
    expect_close(rev(volcano$evidence), -log10(expected$P.Value))
    expect_identical(sum(volcano$listed), nrow(top_genes(fit, effect = effect)))
    values <- plot(fit, "genes", n = 2, effect = effect)$data$value
    expect_identical(values, as.vector(X[expected$row[1:2], ]))
  }
  direct <- tellipsoid(X, rep(1:2, each = 15), method = "direct")
  expect_close(rev(plot(direct, "ma")$data$change), top_genes(direct, Inf, confint = TRUE)$estimate)
})
