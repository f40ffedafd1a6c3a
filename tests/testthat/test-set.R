study <- grouped_study()
X <- data.frame(id = rownames(study$X), symbol = paste0("SYM", 1:600), contrast = "x", study$X)
tests <- list(B = c("B", "A"), C = c("C", "A"), all = "any")
set <- suppressMessages(tellipsoid_many(X, study$sheet$group, tests, fdr = 0.01))

test_that("a set behaves as a named list of fits", {
  expect_length(set, 3)
  expect_identical(lapply(set, class), list(B = "tellipsoid", C = "tellipsoid", all = "tellipsoid"))
  expect_identical(set$C, set[[2]])
  expect_identical(as.list(set[c("all", "B")]), as.list(set)[c(3, 1)])
  expect_identical(Map(identity, set), as.list(set))
  expect_named(set[-1], c("C", "all"))
  expect_error(set[["Z"]], "\"B\", \"C\", \"all\", and not \"Z\"")
  expect_error(set[[4]], "and not \"4\"")
  expect_output(print(set[0]), "no contrast")
})

test_that("the long table stacks the contrasts' own", {
  long <- as.data.frame(set)
  expect_identical(long$contrast, rep(names(set), each = 600))
  expect_identical(long$u_star, c(sapply(set, function(fit) as.data.frame(fit)$u_star)))
  expect_identical(unique(long$contrast.1), "x")
  expect_identical(nrow(top_genes(set)), sum(summary(set)$genes))
  intervals <- top_genes(set[1:2], 3, effect = "total", confint = TRUE)
  expect_identical(intervals$se[4:6], top_genes(set$C, 3, effect = "total", confint = TRUE)$se)
  expect_error(top_genes(set, confint = TRUE), "In \"all\": A joint test")
})

test_that("the print has a row for each contrast", {
  counts <- function(fit) c(sum(fit$top$u_star > 0), sum(fit$top$u_star < 0))
  table <- summary(set)
  expect_identical(table$samples, c(12L, 12L, 24L))
  expect_identical(c(table$up[2], table$down[2]), counts(set$C))
  expect_identical(table$best, unname(sapply(set, function(fit) fit$top$symbol[1])))
  expect_output(print(set), "0.01 within each contrast:\n contrast samples genes up down +best")
  expect_output(print(set, n = 1), "and 2 more")
})

test_that("the plots show those counts, and the best genes against the contrasts", {
  bars <- plot(set)$data
  expect_equal(abs(bars$genes[bars$contrast == "C"]), c(summary(set)$up[2], summary(set)$down[2]))
  expect_equal(bars$genes[bars$contrast == "all"], summary(set)$genes[3])
  direct <- plot(set, effect = "direct")$data
  expect_equal(sum(abs(direct$genes)), nrow(top_genes(set, effect = "direct")))
  cells <- plot(set, "heatmap", n = 6)$data
  expect_identical(nrow(cells), 18L)
  expect_true(all(summary(set)$best %in% cells$gene))
  of_b <- cells[cells$contrast == "B", ]
  expect_identical(of_b$u, unname(set$B$u_star[match(of_b$gene, X$symbol)]))
})

test_that("a set stores what its fits share once", {
  X <- simulate_expression(2000, n = 200, seed = 1)$X
  wide <- tellipsoid_many(with_missing(X[, 1:12], 50), rep(1:4, 3))
  set <- tellipsoid_many(X, rep(1:100, 2))
  # 500 MB for 500 contrasts of 10,000 genes is 100 bytes for each gene and contrast.
  expect_lt(length(serialize(set, NULL)) / 2000 / 99, 100)
  expect_identical(unserialize(serialize(wide, NULL)), wide)
})
