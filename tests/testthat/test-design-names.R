# The test that runs is the one that was meant, against lm().

X <- small_study(genes = 200, n = c(12, 12))$X
sheet <- data.frame(
  sample = colnames(X), sex = c("f", "m"), age = 50 + 9 * sin(1:24), week = rep(1:2, each = 12),
  group = rep(c("A", "B", "C"), each = 8), dose = c(0, 10, 100), batch = rep(c("1", "2"), each = 2)
)

fit_of <- function(..., table = sheet) {
  tellipsoid(X, ..., sample_data = table, method = "adaptive")
}

effect_of_call <- function(...) suppressMessages(fit_of(...))$table$logFC

lm_coefficients <- function(formula, table = sheet) {
  unname(t(coef(lm(update(formula, t(X) ~ .), table))))
}

test_that("the print names the variable, however the test was spelt", {
  calls <- list(
    list("group", covariates = "sex", contrast = c("B", "A")),
    list("group", covariates = "sex", contrast = "B - A"),
    list(design = ~ sex + group, coef = "groupB"),
    list(design = ~ sex + group, coef = 3),
    list(design = ~ sex + group, coef = "group_B_vs_A"),
    list(design = ~ sex + group, contrast = "groupB - groupA"),
    list(design = ~ 0 + group + sex, contrast = "groupB-groupA"),
    list(design = ~ 0 + group + sex, contrast = c(-1, 1, 0, 0))
  )
  for (call in calls) {
    fit <- do.call(fit_of, call)
    expect_output(print(fit), "200 genes: group B (8) minus A (8), with the", fixed = TRUE)
    expect_close(fit$table$logFC, lm_coefficients(~ sex + group)[, 3])
  }
  expect_output(print(fit_of(design = ~group)), "any difference among A .* in group")
  expect_output(print(fit_of("age")), "slope on age")
})

test_that("a default term that was not written last is announced", {
  expect_message(fit <- fit_of(design = ~ sex * age + group), class = "tellipsoid_default_term")
  expect_close(fit$table$logFC, lm_coefficients(~ sex * age + group)[, 6])
  expect_message(fit_of(design = ~ batch + sex, contrast = c("2", "1")), "Testing \"batch\"")
  expect_no_message(fit_of(design = ~ sex * age))
})

test_that("levels never slide to another variable", {
  expect_error(fit_of(design = ~ batch + week, contrast = c("2", "1")), "\"week\", is not a factor")
  expect_error(fit_of("sex", covariates = "batch", contrast = c("2", "1")), "two of the groups")
  design <- ~ batch + factor(week) + sex
  expect_error(fit_of(design = design, contrast = c("2", "1")), class = "tellipsoid_ambiguous")
  expect_close(
    effect_of_call(design = design, contrast = c("week", "2", "1")), lm_coefficients(design)[, 3]
  )
})

test_that("a name with two meanings is refused, and the remedy is right", {
  clashing <- transform(sheet, groupB = age)
  design <- ~ groupB + group
  expect_error(fit_of(design = design, coef = "groupB", table = clashing), "could mean")
  expect_close(
    effect_of_call(design = design, coef = 3, table = clashing), lm_coefficients(~ age + group)[, 3]
  )
  dotted <- transform(sheet, group = c("a b", "a-b", "c"))
  expect_error(fit_of(design = ~group, coef = "group_c_vs_a.b", table = dotted), "could mean")
})

test_that("a variable is known through the factor() around it", {
  expected <- lm_coefficients(~ factor(dose))[, 3]
  for (call in list(
    list(contrast = c("dose", "100", "0")), list(coef = "dose_100_vs_0"), list(coef = "dose100"),
    list(contrast = "dose100 - dose0"), list(coef = "dose", contrast = c("100", "0"))
  )) {
    expect_close(do.call(effect_of_call, c(design = ~ factor(dose), call)), expected)
  }
  expect_identical(
    fit_of(design = ~ sex * factor(dose), coef = "dose:sex")$u_star,
    fit_of(design = ~ sex * factor(dose))$u_star
  )
})

test_that("every one of DESeq2's result names is the coefficient that DESeq2 means", {
  skip_if_not_installed("DESeq2")
  samples <- data.frame(sex = factor(sheet$sex), group = factor(sheet$group, c("C", "A", "B")))
  counts <- rna_counts(rep(1:2, 12), genes = 200)
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(counts, samples, ~ sex * group))
  names <- DESeq2::resultsNames(suppressMessages(DESeq2::DESeq(set, fitType = "mean")))
  expected <- lm_coefficients(~ sex * group, samples)
  for (k in 2:6) {
    table <- cbind(sheet[1], samples)
    actual <- effect_of_call(design = ~ sex * group, coef = names[k], table = table)
    expect_close(actual, expected[, k])
  }
})

test_that("limma's text gives makeContrasts()'s weights", {
  design <- model.matrix(~ 0 + group + age, sheet)
  texts <- c("groupB - (groupA + groupC) / 2", "-groupA + groupC + 2*age", "(groupB - groupA) * 3")
  for (text in texts) {
    weights <- limma::makeContrasts(contrasts = text, levels = design)
    expected <- limma::contrasts.fit(limma::lmFit(X, design), weights)$coefficients
    expect_close(effect_of_call(design = design, contrast = text), expected)
    expect_close(effect_of_call(design = ~ 0 + group + age, contrast = text), expected)
  }
})

test_that("text reaches nothing but the columns, numbers and arithmetic", {
  withr::local_envvar(TELLIPSOID_RAN = "no")
  hostile <- c(
    "Sys.setenv(TELLIPSOID_RAN = 'yes')", "groupB - base::Sys.setenv(TELLIPSOID_RAN = 'yes')",
    "groupB; groupA", "groupB * groupA", "groupB - groupA + 1", "groupB / groupA", "1", "", "(",
    "(function() groupB)()", "groupB - 'a'", "groupB ^ 2"
  )
  for (text in hostile) {
    expect_error(fit_of(design = ~ 0 + group, contrast = text), "no weighted sum", label = text)
  }
  expect_identical(Sys.getenv("TELLIPSOID_RAN"), "no")
  expect_error(fit_of(design = ~ 0 + group, contrast = "groupB - pi"), "has \"groupB\", \"pi\"")
  expect_error(fit_of("group", contrast = "B - C / 2"), "add up to zero")
})

test_that("a likelihood ratio test is the container's test", {
  skip_if_not_installed("DESeq2")
  counts <- `colnames<-`(rna_counts(rep(1, 24), genes = 300), sheet$sample)
  samples <- data.frame(group = factor(sheet$group), sex = factor(sheet$sex))
  set <- suppressMessages(DESeq2::DESeqDataSetFromMatrix(counts, samples, ~ group + sex))
  ratio_test <- function(...) suppressMessages(DESeq2::DESeq(set, "LRT", "mean", ...))
  u <- function(...) suppressMessages(tellipsoid(..., method = "adaptive"))$u_star
  of_group <- ratio_test(reduced = ~sex)
  expect_message(tellipsoid(of_group, method = "adaptive"), "likelihood ratio")
  expect_close(u(of_group), u(of_group, coef = "group"))
  expect_close(u(ratio_test(reduced = ~group)), u(of_group, coef = "sex"))
  expect_close(u(ratio_test(reduced = ~1)), u(of_group, coef = c("group", "sex")), 1e-6)
  matrices <- ratio_test(
    full = model.matrix(~ 0 + group + sex, samples), reduced = model.matrix(~sex, samples)
  )
  expect_close(u(matrices), u(of_group), 1e-6)
  expect_named(suppressMessages(tellipsoid_many(of_group)), c("B", "C"))
})
