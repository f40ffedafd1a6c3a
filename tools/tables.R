# Results as Markdown tables.

tabulate_rows <- function(rows, measure) {
  data.frame(data = names(rows), do.call(rbind, lapply(rows, measure)), check.names = FALSE)
}

# The elements that a script's arguments name, or all of them.
chosen <- function(parts, wanted = commandArgs(TRUE)) {
  unknown <- setdiff(wanted, names(parts))
  if (length(unknown) > 0) {
    stop("Nothing is named ", unknown[1], ". Choose from: ", toString(names(parts)), call. = FALSE)
  }
  if (length(wanted) > 0) parts[wanted] else parts
}

print_table <- function(title, table, digits = 3) {
  cells <- lapply(table, function(x) if (is.double(x)) formatC(x, digits, format = "f") else x)
  row <- function(...) paste0("| ", paste(..., sep = " | "), " |")
  header <- do.call(row, as.list(names(table)))
  writeLines(c("", title, "", header, gsub("[^|]+", "---", header), do.call(row, unname(cells))))
}

# A row of the table with that title. Its `figures` are evaluated only when it is printed.
table_row <- function(title, label, figures) {
  list(title = title, label = label, measure = function() figures)
}

print_rows <- function(rows, digits = 3) {
  field <- function(name) vapply(rows, `[[`, "", name)
  names(rows) <- field("label")
  for (title in unique(field("title"))) {
    table <- tabulate_rows(rows[field("title") == title], function(row) row$measure())
    print_table(title, table, digits)
  }
}
