# Which samples have all that the design needs, and cells that look like slips.

select_samples <- function(variable, columns) {
  value <- variable$value
  if (is.matrix(value)) value[columns, , drop = FALSE] else value[columns]
}

# The samples that lack none of the variables.
complete_samples <- function(variables, expression) {
  check_one_order(variables, expression)
  absent <- Map(absent_samples, variables, names(variables), list(expression))
  columns <- unname(which(!Reduce(`|`, absent)))
  if (length(columns) == 0) {
    refuse_samples("Too few samples: every one has an NA in its label or design. Fill those in.")
  }
  columns
}

absent_samples <- function(variable, name, expression) {
  x <- variable$value
  # An empty cell may mean "unknown" or "none", and only the user can say which.
  blank <- if (!is.numeric(x)) which(grepl("^[[:space:]]*$", x, useBytes = TRUE))
  if (length(blank) > 0) {
    refuse_samples(
      "The ", name, " is blank for ", enumerate(describe_samples(expression, blank)),
      ". Give it a value, or set it to NA to leave the sample out."
    )
  }
  if (!is.numeric(x) && length(unique(x[!is.na(x)])) > 2) {
    warn_if_mistyped(x, name, may_be_numbers = !variable$argument %in% c("pairs", "block"))
  }
  absent <- if (is.matrix(x)) rowSums(is.na(x)) > 0 else is_absent(x)
  if (any(absent)) {
    inform(
      "Leaving out ", counted(sum(absent), "sample"), " whose ", name, " is NA: ",
      enumerate(describe_samples(expression, which(absent))), "."
    )
  }
  absent
}

# A second spelling makes another group. "+" and "-" are not folded, since ER+ and ER- do differ.
warn_if_mistyped <- function(x, name, may_be_numbers = TRUE) {
  suspect <- function(...) warn(..., class = "tellipsoid_label_spelling")
  cells <- as.character(x[!is.na(x)])
  cells <- enc2utf8(cells[validEnc(cells)])
  levels <- unique(cells)
  alike <- function(keys) levels[!is.na(keys) & keys %in% keys[duplicated(keys)]]
  narrow <- chartr("\uff01-\uff5e", "!-~", levels)
  spellings <- alike(tolower(gsub("[\\s_]|[.,;]$", "", narrow, perl = TRUE)))
  if (length(spellings) > 0) {
    suspect(
      "Some labels differ only in case, width, spacing or punctuation, but are separate groups: ",
      enumerate(quoted(spellings)), "."
    )
  }
  # One stray word makes groups of an age or a dose, and so does a number spelt in two ways.
  spelt <- union(levels, Filter(validEnc, levels(x)))
  causes <- c(spelt[is.na(parse_number_cells(spelt))], alike(parse_number_cells(levels)))
  if (may_be_numbers && length(causes) > 0 && mean(is.na(parse_number_cells(cells))) < 0.5) {
    suspect(
      "The ", name, " is mostly numbers, but counts as groups because of ",
      enumerate(quoted(causes)), ". If it should not, write NA for words, and spell numbers alike."
    )
  }
}
