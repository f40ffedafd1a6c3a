# Contrasts, joint tests and formulas, against lm() and anova().

study <- small_study(genes = 200, n = c(9, 9))
sheet <- data.frame(
  group = rep(c("A", "B", "C"), 6), sex = rep(c("f", "m"), each = 9), row.names = colnames(study$X),
  age = withr::with_seed(1, runif(18, 20, 60)), time = rep(c(0, 1.5, 2, 4, 8, 12), each = 3)
)
X <- with_missing(study$X, 20)

fit_with <- function(..., values = X, table = sheet) {
  tellipsoid(values, ..., sample_data = table)
}

anova_f <- function(null, full) {
  apply(X, 1, function(y) {
    data <- cbind(sheet, y)
    anova(lm(update(null, y ~ .), data), lm(update(full, y ~ .), data))$F[2]
  })
}

test_that("two of three groups are compared with the residuals of all, however they are named", {
  expected <- lm_fits(X, model.matrix(~ age + I(group == "A") + I(group == "B"), sheet))
  means <- model.matrix(~ 0 + group + age, sheet)
  calls <- list(
    list("group", covariates = "age", contrast = c("B", "C")),
    list(design = ~ group + age, contrast = c("B", "C")),
    list(design = ~ 0 + age + group, contrast = c("group", "B", "C")),
    list(design = ~ group + age, contrast = c(groupB = 1, groupC = -1)),
    list(design = ~ 0 + group + age, contrast = c(B = 1, C = -1)),
    list(design = means, contrast = c(0, 1, -1, 0)),
    list(design = means, contrast = limma::makeContrasts(groupB - groupC, levels = means))
  )
  adaptive <- do.call(fit_with, c(calls[[1]], method = "adaptive"))$u_star
  for (call in calls) {
    fit <- do.call(fit_with, call)
    expect_close(fit$table$t, expected$t)
    expect_close(fit$table$logFC, expected$effect)
    expect_close(fit$u_star, svd_u(expected$t, unit_rows(expected$residual)))
    expect_close(do.call(fit_with, c(call, method = "adaptive"))$u_star, adaptive)
  }
  expect_output(print(do.call(fit_with, calls[[1]])), "B .6. minus C .6., with the residuals")
  expect_output(print(fit), "contrast groupB - groupC")
})

test_that("weights of any size give limma's estimate", {
  means <- model.matrix(~ 0 + group, sheet)
  expected <- limma::contrasts.fit(limma::lmFit(study$X, means), c(-1, -1, 2))
  expected <- limma::eBayes(expected, trend = TRUE)
  fit <- tellipsoid(
    study$X, design = means, contrast = c(-1, -1, 2), method = "adaptive", keep = 1, trend = TRUE
  )
  expect_close(fit$table$logFC, expected$coefficients)
  expect_close(fit$u_star, expected$t)
})

test_that("three groups without a contrast stop, and the call that the error shows runs", {
  advice <- tryCatch(fit_with("group"), error = conditionMessage)
  expect_match(advice, "typo.*contrast = c\\(\"B\", \"A\"\\).*contrast = \"any\"")
  expected <- lm_fits(X, model.matrix(~ I(group == "C") + I(group == "B"), sheet))
  expect_close(fit_with("group", contrast = c("B", "A"))$table$t, expected$t)
  typo <- replace(sheet$group, 1, "Q")
  expect_warning(tellipsoid(X, typo, contrast = c("B", "A")), "Only one sample is in \"Q\"")
})

test_that("a joint test has anova()'s F, whichever way it is asked for or coded", {
  expected <- anova_f(~age, ~ age + group)
  means <- model.matrix(~ 0 + group + age, sheet)
  recoded <- transform(sheet, group = C(factor(group, c("C", "A", "B")), contr.helmert))
  all_pairs <- c("groupB - groupA", "groupC - groupA", "groupC - groupB")
  calls <- list(
    list("group", covariates = "age", contrast = "any"),
    list("group", covariates = "age", contrast = "any", reference = "C"),
    list(design = ~ age + group),
    list(design = ~ age + group, table = recoded),
    list(design = ~ 0 + group + age, coef = "group"),
    list(design = ~ group + age, coef = c("groupB", "groupC")),
    list(design = model.matrix(~ group + age, recoded), coef = 2:3),
    list(design = means, contrast = limma::makeContrasts(contrasts = all_pairs, levels = means))
  )
  for (method in BOTH_METHODS) {
    fits <- lapply(calls, function(call) do.call(fit_with, c(call, method = method)))
    for (fit in fits) {
      expect_close(fit$table$t, expected)
      expect_close(fit$u_star, fits[[1]]$u_star, 1e-6)
      expect_true(all(is.na(fit$table$logFC)))
    }
  }
  expect_output(print(fits[[1]]), "any difference among A \\(6\\), B \\(6\\), C \\(6\\).* F F_rank")
  expect_output(print(summary(fits[[1]])), "Listed: 100 genes. Ranking by F")
})

test_that("interactions and splines are terms like any other", {
  expect_close(fit_with(design = ~ sex * group)$table$t, anova_f(~ sex + group, ~ sex * group))
  expect_identical(
    fit_with(design = ~ sex * group, coef = "group : sex")$u_star,
    fit_with(design = ~ sex * group)$u_star
  )
  expect_close(fit_with(design = ~ 0 + sex:group)$table$t, anova_f(~1, ~ sex * group))
  knots <- 3
  curve <- ~ group + splines::ns(time, df = knots)
  expect_close(fit_with(design = curve)$table$t, anova_f(~group, ~ group + splines::ns(time, 3)))
})

test_that("a term beside its interaction says where it is tested", {
  effect_in <- function(level) {
    mean_of <- function(sex) rowMeans(study$X[, sheet$group == level & sheet$sex == sex])
    mean_of("m") - mean_of("f")
  }
  sex_in <- function(...) fit_with(..., coef = "sex", values = study$X)
  expect_message(fit <- sex_in(design = ~ sex * group), "is tested where group is A")
  expect_output(print(fit), "m .9. minus f .9., where group is A")
  expect_close(fit$table$logFC, effect_in("A"))

  ranked <- transform(sheet, group = ordered(group))
  expect_message(fit <- sex_in(design = ~ sex * group, table = ranked), "averaged over group")
  expect_close(fit$table$logFC, rowMeans(sapply(c("A", "B", "C"), effect_in)))
  expect_message(sex_in(design = ~ sex * age), "where age is 0")
})

test_that("numbers that could be levels or weights are refused, and both remedies are right", {
  timed <- transform(sheet, minute = factor(ifelse(sex == "m", 30, 0)))
  effect_of <- function(contrast) {
    fit_with(design = ~minute, contrast = contrast, table = timed)$table$logFC
  }
  expect_error(effect_of(c(30, 0)), "as text, as in c\\(\"30\", \"0\"\\)")
  expected <- lm_fits(X, model.matrix(~minute, timed))$effect
  expect_close(effect_of(c("30", "0")), expected)
  expect_close(effect_of(c(minute30 = 1)), expected)
})

test_that("a formula drops incomplete samples openly, and their levels with them", {
  partial <- transform(sheet, age = replace(age, group == "C", NA))
  expect_message(fit <- fit_with(design = ~ age + group, table = partial), "6 samples whose age")
  kept <- sheet$group != "C"
  expected <- tellipsoid(X[, kept], sheet$group[kept], covariates = sheet$age[kept])
  expect_close(fit$u_star, expected$u_star)
})

test_that("a DESeqDataSet brings its design", {
  skip_if_not_installed("DESeq2")
  counts <- `colnames<-`(rna_counts(rep(1:3, 6)), rownames(sheet))
  samples <- data.frame(sex = factor(sheet$sex), group = factor(sheet$group))
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(counts, samples, ~ sex + group))
  for (contrast in list(NULL, c("group", "B", "A"))) {
    expected <- fit_with(
      "group", covariates = "sex", contrast = contrast[-1] %||% "any", transform = "counts",
      values = counts
    )
    expect_close(tellipsoid(set, contrast = contrast)$u_star, expected$u_star)
  }
  expect_message(tellipsoid(set, "sex"), "takes the place of the design of `X`, ~sex \\+ group")
  expect_message(compare_methods(set, "sex", methods = "t"), "is not used.*adjusts for nothing")
})

test_that("confounded terms are named", {
  nested <- transform(sheet, site = ifelse(group == "A", "north", "south"), years = age / 2)
  confounded <- function(design) fit_with(design = design, table = nested)
  expect_error(confounded(~ site + sex + group), "\"group\" is determined by \"site\"")
  expect_error(confounded(~ age + years + group), "\"years\" is determined by \"age\"")
})

test_that("text is never parsed, and odd names stay names", {
  odd <- setNames(sheet[1:2], c("stop('ran') + x", "my sex"))
  odd[[1]] <- paste0("stop('", odd[[1]], "')")
  fit <- fit_with(design = ~ `my sex` + `stop('ran') + x`, table = odd)
  expect_close(fit$u_star, fit_with(design = ~ sex + group)$u_star)
  expect_error(fit_with(design = "~ stop('ran')"), "formula without quotes")
  expect_error(fit_with(design = ~ sex + group, coef = "stop('ran')"), "has the terms")
})

test_that("a request that cannot be met says what can", {
  refusals <- list(
    "one-sided" = list(design = age ~ group),
    "as `block`" = list(design = ~ group + (1 | sex)),
    "name variables directly" = list(design = ~ sheet$group),
    "names \"grup\", but the sample data has only" = list(design = ~grup),
    "two of the groups" = list("group", contrast = c("B", "D")),
    "Weights need a `design`" = list("group", contrast = c(-1, 1, 0)),
    "leave out `reference`" = list("group", contrast = c("B", "A"), reference = "A"),
    "has 2 weights" = list(design = ~group, contrast = c(1, -1)),
    "has \"x\", but the columns" = list(design = ~group, contrast = c(x = 1)),
    "tests nothing" = list(design = ~group, contrast = c(0, 0, 0)),
    "not both" = list(design = ~group, contrast = c(0, 1, 0), coef = 2),
    "out `coef`" = list(design = ~ sex + group, contrast = c("sex", "m", "f"), coef = "group"),
    "make their column" = list(design = ~ sex + time, contrast = c("time", 12, 0)),
    "not a factor with those levels" = list(design = ~ group + age, contrast = c("B", "D"))
  )
  for (text in names(refusals)) {
    expect_error(do.call(fit_with, refusals[[text]]), text, fixed = TRUE)
  }
  expect_warning(fit_with(design = ~ 0 + group, contrast = c(1, 1, 0)), "sum to zero")
})

test_that("permutations leave a third group's samples where they are", {
  small <- study$X[1:60, 1:9]
  group <- sheet$group[1:9]
  small[, group == "C"] <- small[, group == "C"] + 1:60
  null <- apply(combn(which(group != "C"), 3), 2, function(second) {
    fits <- lm_fits(small, cbind(1, group == "C", 1:9 %in% second))
    svd_u(fits$t, unit_rows(fits$residual))
  })
  calls <- list(
    list(group, contrast = c("B", "A")), list(design = ~ 0 + group, contrast = c(-1, 1, 0))
  )
  for (call in calls) {
    fit <- suppressMessages(do.call(tellipsoid, c(list(small, permutations = 100), call)))
    expect_close(fit$table$adj.P.Val, counted_fdr(fit$u_star, null))
  }
})

test_that("the paper's method refuses an FDR where no permutation is valid", {
  expect_error(fit_with(design = ~ sex * group, fdr = 0.1), class = "tellipsoid_no_permutation")
  expect_error(fit_with(design = ~ age * group, fdr = 0.1), "use method = \"adaptive\"")
  expect_true(has_p_values(fit_with(design = ~ sex * group, fdr = 0.1, method = "adaptive")))
  expect_true(has_p_values(fit_with(design = ~ sex + group, fdr = 0.1)))
})

test_that("the fission time course agrees with limma-trend", {
  fission <- public_study("fission")
  samples <- transform(fission$samples, minute = factor(minute), strain = factor(strain))
  design <- model.matrix(~ strain * minute, samples)
  logged <- edger_log_cpm(fission$x, design = design)
  limma_fit <- limma::eBayes(limma::lmFit(logged, design), trend = TRUE)
  expected <- limma::topTable(limma_fit, 8:12, Inf, sort.by = "none")
  fit <- tellipsoid(fission$x,
    design = ~ strain * minute, sample_data = samples, transform = "counts", method = "adaptive",
    keep = 1, trend = TRUE
  )
  expect_close(fit$u_star[rownames(logged)], expected$F)
  expect_close(fit$table$adj.P.Val[fit$table$status == "ok"], expected$adj.P.Val)
})

test_that("a contrast and its reverse test the same genes", {
  holed <- study$X
  holed[1, which(sheet$group == "A")[-1]] <- NA
  holed[2, which(sheet$group == "C")[-1]] <- NA
  means <- model.matrix(~ 0 + group, sheet)
  calls <- list(
    list("group", contrast = c("B", "A")), list("group", contrast = c("A", "B")),
    list(design = ~ age + group, coef = "groupB"), list(design = means, contrast = c(1, -1, 0))
  )
  for (call in calls) {
    status <- do.call(fit_with, c(call, list(values = holed)))$table$status
    expect_identical(status[1:2], c("too few values", "ok"))
  }
})

test_that("permutations do not depend on the spelling", {
  p <- function(...) fit_with(..., permutations = 20)$table$P.Value
  expected <- p("sex", covariates = "age")
  expect_close(p(design = ~ age + sex, coef = "sexm"), expected)
  expect_close(p(design = ~ 0 + sex + age, contrast = "sexm - sexf"), expected)
  expected <- p("group", covariates = "age", contrast = c("C", "B"))
  expect_close(p(design = ~ age + group, contrast = c(groupC = 1, groupB = -1)), expected)
  expect_close(p(design = ~ age + ordered(group), coef = "group_C_vs_B"), expected)
  expect_close(p(design = ~ sex + group, coef = 3:4), p(design = ~ sex + group))
})
