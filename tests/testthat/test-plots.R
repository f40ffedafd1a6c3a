study <- small_study()
fit <- tellipsoid(study$X, study$labels, R = 20)
drawn <- function(figure, layers) {
  do.call(rbind, lapply(layers, function(k) ggplot2::layer_data(figure, k)[c("x", "y")]))
}

test_that("the shift plot draws every gene and names the one that moved most", {
  figure <- plot(fit, n = 1)
  points <- drawn(figure, 2:3)
  expect_close(points$y[order(points$x)], fit$u_star[order(fit$table$t)])
  listed <- fit$table[pmin(fit$table$rank, fit$table$t_rank) <= 20, ]
  mover <- listed$gene[which.max(abs(log(listed$rank / listed$t_rank)))]
  expect_identical(ggplot2::layer_data(figure, 4)$label, mover)
})

test_that("the volcano plot uses p-values when there are any", {
  expect_close(max(drawn(plot(fit, "volcano"), 1:2)$y), max(abs(fit$u_star)))
  adaptive <- tellipsoid(study$X, study$labels, method = "adaptive")
  expect_close(max(drawn(plot(adaptive, "volcano"), 1:2)$y), -log10(min(adaptive$table$P.Value)))
})

test_that("the sensitivity plot refits the same data", {
  at_80 <- order(-abs(dual_u(study$X, study$group, 80)))[1:20]
  shares <- plot(fit, "sensitivity", X = study$X, P = 80)$data$share
  expect_identical(shares[1:2], c(1, mean(at_80 %in% fit$top$row)))
  expect_error(plot(fit, "sensitivity"), "needs the data")
  expect_error(plot(fit, "sensitivity", X = study$X[, 12:1]), "not the data")
})

test_that("the genes plot shows the best genes, by group or by trait", {
  expect_close(plot(fit, "genes", n = 2)$data$value, as.vector(study$X[fit$top$row[1:2], ]))
  by_trait <- plot(tellipsoid(study$X, sqrt(1:12)), "genes", n = 1)
  expect_close(drawn(by_trait, 1)$x, sqrt(1:12))
})

test_that("an empty list plots", {
  null <- simulate_expression(600, up = 0, seed = 1)
  empty <- tellipsoid(null$X, null$labels, method = "adaptive", fdr = 1e-6)
  withr::local_pdf(NULL)
  for (type in c("shift", "volcano", "genes")) expect_silent(print(plot(empty, type)))
})

test_that("comparison and benchmark plots show their tables", {
  cmp <- compare_methods(study$X, study$labels, R = 20, methods = c("tellipsoid", "t"))
  shared <- cmp$overlap["tellipsoid", "t"]
  expect_identical(ggplot2::layer_data(plot(cmp), 2)$label, c(shared, 20L, 20L, shared))
  expect_identical(plot(cmp, "agreement")$data$share[20], shared / 20)
  result <- benchmark_methods(study$X, methods = "t", replicates = 3)
  expect_identical(drawn(plot(result), 2)$y, result$fdr)
  expect_error(plot(cmp, tpye = "overlap"), "Unknown argument: tpye")
})

test_that("a method has one colour in every plot", {
  colours <- function(methods) {
    result <- benchmark_methods(study$X, methods = methods, replicates = 2)
    tapply(ggplot2::layer_data(plot(result), 2)$colour, result$method, unique)
  }
  three <- colours(list(mine = function(X, labels) rowMeans(X), "tellipsoid", "t"))
  expect_identical(three[["t"]], colours("t")[["t"]])
  expect_identical(anyDuplicated(three), 0L)
})
