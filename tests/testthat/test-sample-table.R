study <- small_study(n = c(6, 6))
sheet <- data.frame(
  sample = colnames(study$X), group = as.character(study$labels), mouse = rep(letters[1:6], 2),
  age = c(3.5, 9, 4, 1, 7, 5, 2, 8, 6, 6, 1, 19)
)
shuffled <- sheet[c(7, 2, 12, 5, 1, 9, 4, 11, 3, 8, 6, 10), ]
expected <- tellipsoid(study$X, sheet$group, pairs = sheet$mouse, covariates = sheet$age)$u_star

u_with <- function(sheet, X = study$X) {
  tellipsoid(X, "group", pairs = "mouse", covariates = "age", sample_data = sheet)$u_star
}

test_that("a sheet is matched by its row names or its column of IDs, wherever that stands", {
  path <- withr::local_tempfile()
  write.csv(shuffled, path)
  sheets <- list(
    shuffled, rev(shuffled), data.frame(shuffled[-1], row.names = shuffled$sample), path,
    data.table::as.data.table(shuffled), transform(shuffled, sample = factor(sample))
  )
  for (given in sheets) expect_identical(suppressMessages(u_with(given)), expected)
  expect_silent(u_with(shuffled))
  expect_error(u_with(as.matrix(sheet)), "must be a data frame")
})

test_that("IDs are found after make.names() or a tool has rewritten them", {
  ids <- paste0(1:12, "h-", sheet$group)
  renamed <- transform(shuffled, sample = ids[match(sample, sheet$sample)])
  rewritten <- list(
    make.names(ids), paste0("bam/", ids, ".bam"), paste("LFQ intensity", ids),
    paste0(ids, "Aligned.sortedByCoord.out.bam"), paste0("/data/", ids, "/", ids, ".bam"),
    paste0(ids, "_S", 12:1, "_L001.bam")
  )
  for (names in rewritten) {
    expect_message(u <- u_with(renamed, `colnames<-`(study$X, names)), "Taking \"7h-treated\"")
    expect_identical(u, expected)
  }
  numbered <- transform(shuffled, sample = 99994 + match(sample, sheet$sample))
  expect_identical(u_with(numbered, `colnames<-`(study$X, as.integer(99994 + 1:12))), expected)
})

test_that("IDs that could be two samples, or two orders, are refused", {
  alike <- transform(sheet, sample = c("a-1", "a 1", sample[-(1:2)]))
  X <- `colnames<-`(study$X, make.names(alike$sample, unique = TRUE))
  expect_error(u_with(alike, X), "do not match")
  expect_error(u_with(transform(shuffled, sample = 1:12)), "do not match")
  negative <- `colnames<-`(study$X, paste0("ER-", 1:12))
  expect_error(u_with(transform(sheet, sample = paste0("ER+", 1:12)), negative), "do not match")

  twinned <- transform(shuffled, twin = rev(sample))
  expect_error(u_with(twinned), "\"sample\" and column \"twin\" each name all.*row names")
  rownames(twinned) <- as.character(twinned$sample)
  expect_identical(u_with(twinned), expected)
})

test_that("spare rows, lanes and a totals row change nothing", {
  spare <- rbind(shuffled, data.frame(sample = "lost", group = "other", mouse = "z", age = 1))
  expect_message(u <- u_with(spare), "Ignoring 1 row of `sample_data`.*\"lost\"")
  expect_identical(u, expected)

  totalled <- rbind(shuffled, list(sample = "Total", group = "12", mouse = "", age = "n = 12"))
  expect_identical(suppressMessages(u_with(totalled)), expected)

  lanes <- cbind(rbind(shuffled, shuffled), lane = rep(c("L1", "L2"), each = 12))
  expect_identical(expect_silent(u_with(lanes)), expected)
  expect_error(
    tellipsoid(study$X, "group", covariates = "lane", sample_data = lanes), "differ in \"lane\""
  )
  lanes$group[24] <- "control"
  expect_error(u_with(lanes), "several rows for \"sample10\", which differ in \"group\"")
})

test_that("a sample that the sheet lacks is named", {
  expect_error(u_with(shuffled[-1, ]), "Only in `X`: \"sample7\"")
  expect_error(tellipsoid(t(study$X), "group", sample_data = sheet), "looks transposed")
})

test_that("matching by position is advised only where the names show no other order", {
  advice <- function(ids) {
    tryCatch(tellipsoid(study$X, setNames(sheet$group, ids)), error = conditionMessage)
  }
  expect_match(advice(paste0("S_", sheet$sample, "x")), "match by position")
  for (ids in list(toupper(shuffled$sample), sub("sample", "S", shuffled$sample))) {
    expect_match(advice(ids), "Correct the names")
    expect_false(grepl("position|same order", advice(ids)))
  }
  expect_error(u_with(sheet[-1]), "No column.*set rownames\\(sample_data\\) <- colnames\\(X\\)")
  expect_identical(u_with(`rownames<-`(sheet[-1], colnames(study$X))), expected)
})

test_that("a sheet joins a container's own sample data", {
  X <- structure(study$X, sample_data = transform(sheet[-2], age = rev(age)))
  expect_message(u <- u_with(shuffled[-3], X), "replaces what `X` holds for \"age\"")
  expect_identical(u, expected)
})

test_that("a sheet that repeats a container's factor keeps its baseline", {
  own <- data.frame(group = factor(sheet$group, c("treated", "control")))
  X <- structure(study$X, sample_data = own)
  expect_identical(expect_silent(u_with(shuffled, X)), u_with(transform(sheet, group = own$group)))
  expect_message(u <- u_with(transform(shuffled, group = factor(group)), X), "replaces")
  expect_identical(u, expected)
})

test_that("a design matrix left in a sheet's order is stopped, and both remedies are right", {
  t_with <- function(design) {
    tellipsoid(study$X, design = design, coef = "grouptreated", sample_data = shuffled)$table$t
  }
  design <- `rownames<-`(model.matrix(~ mouse + group, shuffled), NULL)
  expect_error(t_with(design), "other order too. Give `design` as a formula")
  right <- lm_fits(study$X, model.matrix(~ mouse + group, sheet))$t
  expect_close(t_with(~ mouse + group), right)
  expect_close(t_with(`rownames<-`(design, shuffled$sample)), right)
})

test_that("a plot's colours left in a sheet's order get a warning", {
  fit <- tellipsoid(study$X, "group", sample_data = shuffled)
  expect_warning(plot(fit, "samples", colour = shuffled$mouse), "Write colour = \"mouse\"")
  expect_silent(plot(fit, "samples", colour = sheet$mouse))
})

test_that("an argument without names does not silently keep another order", {
  named <- setNames(shuffled$group, shuffled$sample)
  expect_warning(tellipsoid(study$X, named, covariates = sheet$age), "`covariates` has no names")
  expect_error(
    tellipsoid(study$X, "group", covariates = shuffled$age, sample_data = shuffled),
    "`covariates` has no names, and seems to be in that other order"
  )
  expect_silent(tellipsoid(study$X, "group", covariates = sheet$age, sample_data = shuffled))
  outside <- shuffled$age
  expect_error(tellipsoid(study$X, design = ~ outside + group, sample_data = shuffled), "no names")
  by_name <- setNames(shuffled$age, shuffled$sample)
  expect_identical(
    expect_silent(tellipsoid(study$X, named, covariates = by_name))$u_star,
    tellipsoid(study$X, sheet$group, covariates = sheet$age)$u_star
  )
})

test_that("pairs left in a sheet's order are stopped, and the advice finds the genes", {
  X <- case_values("01-values.csv")
  path <- case_path("01-sheet.csv")
  expect_error(
    listed_rows_at_5(X, read_labels(path, "group"), pairs = read.csv(path)$patient),
    "Give the sheet as `sample_data`"
  )
  listed <- suppressWarnings(
    listed_rows_at_5(X, "group", pairs = "patient", sample_data = path), "tellipsoid_few_samples"
  )
  expect_identical(listed, 1:30)

  numbers <- read_labels(path, "patient_no")
  expect_message(listed_rows_at_5(X, CASE_GROUPS, covariates = numbers), "make it a factor")
  listed <- suppressWarnings(
    listed_rows_at_5(X, CASE_GROUPS, covariates = factor(numbers)), "tellipsoid_few_samples"
  )
  expect_identical(listed, 1:30)
})

test_that("named labels follow the same rules as a sheet", {
  labels <- read_labels(case_path("11-sheet.csv"))
  rewritten <- read.delim(case_path("11-values.tsv"))
  expect_identical(
    suppressMessages(tellipsoid(rewritten, labels))$u_star,
    tellipsoid(case_values("11-values.tsv"), CASE_GROUPS)$u_star
  )
  X <- case_values("11-values.tsv")[, -1]
  expect_message(fit <- tellipsoid(X, labels), "Ignoring 1 row of `labels`")
  expect_identical(fit$u_star, tellipsoid(X, CASE_GROUPS[-1])$u_star)
  expect_identical(suppressMessages(tellipsoid(X, c(labels, labels)))$u_star, fit$u_star)
  expect_error(tellipsoid(X, c(labels, `6h-ctl2` = "trt")), "different values for \"6h-ctl2\"")
})

test_that("a table with samples in rows is transposed with its annotation", {
  X <- t(case_values("10-samples-in-rows.csv"))
  expect_identical(tellipsoid(X, "group")$u_star, tellipsoid(X[, ], CASE_GROUPS)$u_star)
})

test_that("a mistyped cell does not silently make a group", {
  retyped <- transform(sheet, group = replace(group, 1:2, "Control"))
  expect_warning(
    tellipsoid(study$X, "group", contrast = c("treated", "control"), sample_data = retyped),
    "differ only in case.*\"Control\", \"control\""
  )
  unknown <- transform(sheet, age = c(rep(c(30, 41, 52, 63, 74), 2), "?", "?"))
  with_age <- function(sheet) tellipsoid(study$X, design = ~ age + group, sample_data = sheet)
  expect_warning(with_age(unknown), "age is mostly numbers.*\"[?]\"")
  corrected <- transform(unknown, age = suppressWarnings(as.double(age)))
  expected <- lm_fits(study$X[, 1:10], model.matrix(~ age + group, corrected))
  expect_close(suppressMessages(with_age(corrected))$table$t, expected$t)
})

test_that("a row that is ignored does not make groups of a covariate, however the sheet comes", {
  spoilt <- rbind(list(sample = "units", group = "", mouse = "", age = "years"), shuffled)
  path <- withr::local_tempfile()
  write.csv(spoilt, path, row.names = FALSE)
  for (given in list(path, spoilt)) expect_identical(suppressMessages(u_with(given)), expected)
  ages <- suppressWarnings(read_labels(path, "age"), "tellipsoid_label_spelling")
  fit <- suppressMessages(
    tellipsoid(study$X, "group", pairs = "mouse", covariates = ages, sample_data = sheet)
  )
  expect_identical(fit$u_star, expected)
  as_factor <- transform(spoilt, age = factor(replace(age, -1, 1:3)))
  expect_warning(
    suppressMessages(tellipsoid(study$X, "group", covariates = "age", sample_data = as_factor)),
    "counts as groups because of \"years\""
  )
})

test_that("row numbers are never IDs, even if the samples are called by numbers", {
  X <- `colnames<-`(study$X, 1:12)
  numbered <- transform(shuffled, sample = match(sample, sheet$sample))
  rownames(numbered) <- 12:1
  path <- withr::local_tempfile()
  write.csv(numbered, path)
  for (given in list(numbered, path, read.csv(path))) {
    expect_identical(suppressMessages(u_with(given, X)), expected)
  }
  expect_error(u_with(numbered[-1], X), "Row numbers do not count", class = "tellipsoid_samples")
  rownames(numbered) <- as.character(numbered$sample)
  expect_identical(u_with(numbered[-1], X), expected)
  rownames(numbered) <- 100L + numbered$sample
  expect_identical(u_with(numbered[-1], `colnames<-`(X, 101:112)), expected)

  filtered <- `rownames<-`(transform(shuffled, sample = toupper(sample)), 2:13)
  said <- tryCatch(u_with(filtered), error = conditionMessage)
  expect_match(said, "Only in `sample_data`: \"SAMPLE7\"")
  expect_false(grepl("same order", said))
})

test_that("an empty column of IDs and a sheet in long format are named as the cause", {
  expect_error(u_with(transform(sheet, sample = NA)), "\"sample\" is empty")
  long <- data.frame(
    sample = sheet$sample, variable = rep(c("group", "mouse"), each = 12),
    value = c(sheet$group, sheet$mouse)
  )
  expect_error(u_with(long), "long format")
})
