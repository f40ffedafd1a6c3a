study <- small_study(genes = 200, n = c(8, 8))
age <- withr::with_seed(1, round(runif(16, 30, 70)))
batch <- rep(c("a", "b", "c", "a"), 4)
pair <- c(1:8, 8:1)

designs <- list(
  covariates = list(
    arguments = list(study$labels, covariates = data.frame(age, batch)),
    matrix = model.matrix(~ age + batch + study$labels)
  ),
  pairs = list(
    arguments = list(study$labels, pairs = pair),
    matrix = model.matrix(~ factor(pair) + study$labels)
  ),
  trait = list(
    arguments = list(age, covariates = batch),
    matrix = model.matrix(~ batch + age)
  ),
  design = list(
    arguments = list(design = model.matrix(~ batch + age), coef = "batchb"),
    matrix = model.matrix(~ batch + age)[, c(1, 3, 4, 2)]
  )
)

for (name in names(designs)) {
  test_that(paste("t, logFC and u* agree with lm(), with missing values too:", name), {
    X <- with_missing(study$X, 60)
    X[1, c(1, 16)] <- NA
    expected <- lm_fits(X, designs[[name]]$matrix)
    for (method in rev(BOTH_METHODS)) {
      fit <- do.call(tellipsoid, c(list(X, method = method, fdr = 0.2), designs[[name]]$arguments))
      expect_close(fit$table$t, expected$t)
      expect_close(fit$table$logFC, expected$effect)
      expect_false(anyNA(fit$table$adj.P.Val))
    }
    expect_close(fit$u_star, svd_u(expected$t, unit_rows(expected$residual)))
  })
}

test_that("a gene whose effect missing values confound is not tested", {
  X <- replace(study$X, cbind(1, c(1:4, 9:12)), NA)
  expect_identical(tellipsoid(X, study$labels, pairs = pair)$table$status[1], "too few values")
})

test_that("a confounded or oversized design is refused, naming the columns", {
  with_covariates <- function(...) tellipsoid(study$X, study$labels, covariates = list(...))
  expect_error(
    with_covariates(site = c("x", "y")[study$group]), "\"labels\" is determined by \"site: y\""
  )
  expect_error(with_covariates(age = age, months = 12 * age), "\"months\" is determined by \"age\"")
  expect_error(with_covariates(sex = rep("f", 16)), "\"sex\" is the same in every sample")
  expect_error(with_covariates(id = letters[1:16]), "Too few samples")
  expect_error(with_covariates(dose = log(0:15)), "infinite values in \"dose\"")
  expect_error(
    tellipsoid(study$X, design = cbind(one = 1, unused = 0, age), coef = 3),
    "\"unused\" is all zero"
  )
})

test_that("numbered batches are not silently taken as continuous", {
  for (run in list(rep(1:8, 2), rep(c(101, 102, 104, 109), 4), as.Date("2020-01-01") + age)) {
    expect_message(tellipsoid(study$X, study$labels, covariates = run), "make it a factor")
  }
})

test_that("broken pairs are named", {
  expect_error(
    tellipsoid(study$X, study$labels, pairs = replace(pair, c(2, 16), c(1, 2))),
    "one from each group, but these have not: \"1\", \"2\""
  )
})

test_that("a design needs a clear coefficient and stands alone", {
  design <- model.matrix(~batch)
  expect_error(tellipsoid(study$X, design = design), "Say with `coef`")
  expect_error(tellipsoid(study$X, design = design, coef = "batchz"), "\"batchb\", \"batchc\"")
  expect_error(tellipsoid(study$X, study$labels, design = design, coef = 2), "leave out `labels`")
  expect_error(tellipsoid(study$X, study$labels, coef = 2), "there is no `design`")
  expect_warning(
    tellipsoid(study$X, design = model.matrix(~ 0 + study$labels)),
    "compares it with no other group"
  )
})

test_that("covariates and designs with sample names are matched by them", {
  sheet <- data.frame(age, batch, row.names = colnames(study$X))
  u <- function(...) tellipsoid(study$X, ...)$u_star
  labels <- setNames(study$labels, colnames(study$X))
  expect_identical(u(labels, covariates = sheet[16:1, ]), u(labels, covariates = sheet))
  expect_identical(
    u(design = model.matrix(~age, sheet[16:1, ])), u(design = model.matrix(~age, sheet))
  )
})

test_that("a sample with a missing covariate is left out with a message", {
  expect_message(
    fit <- tellipsoid(study$X, study$labels, covariates = list(age = replace(age, 3, NA))),
    "1 sample whose age is NA: \"sample3\""
  )
  expected <- tellipsoid(study$X[, -3], study$labels[-3], covariates = age[-3])
  expect_identical(fit$u_star, expected$u_star)
})

test_that("names are never evaluated", {
  names <- c("{stop('ran')}", "`stop('ran')` + %s")
  X <- structure(study$X, sample_data = setNames(data.frame(study$labels, age), names))
  fit <- tellipsoid(X, names[1], covariates = names[2])
  expect_output(print(fit), names[2], fixed = TRUE)
  expect_error(tellipsoid(X, "{1 + 1}"), "\"{1 + 1}\"", fixed = TRUE)
})

test_that("numeric sample IDs are matched or refused, never taken for row numbers", {
  sheet <- data.frame(age, row.names = 101:116)
  u <- function(ids, sheet) {
    tellipsoid(`colnames<-`(study$X, ids), setNames(study$labels, ids), covariates = sheet)$u_star
  }
  expected <- u(101:116, age)
  reversed <- sheet[16:1, , drop = FALSE]
  expect_identical(u(101:116, reversed), expected)
  expect_identical(suppressMessages(u(paste0("X", 101:116), reversed)), expected)
  expect_error(u(paste0("S", 101:116), reversed), "Only in `X`: \"S101\"")
  expect_error(u(c(101:115, 161), reversed), "Only in `covariates`: \"116\"")
  expect_message(by_position <- u(letters[1:16], sheet), "matched by position")
  expect_identical(by_position, expected)
})

test_that("a covariate far from zero is not taken for the intercept", {
  u <- function(x) tellipsoid(study$X, study$labels, covariates = x)$u_star
  expect_close(u(age + 2e10), u(age))
})

test_that("a design that lost its incomplete samples is explained", {
  design <- model.matrix(~ replace(age, 16, NA))
  expect_error(tellipsoid(study$X, design = design), "drops the samples that have an NA")
})
