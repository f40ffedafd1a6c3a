# Results as Markdown tables.

tabulate_rows <- function(rows, measure) {
  data.frame(data = names(rows), do.call(rbind, lapply(rows, measure)), check.names = FALSE)
}

print_table <- function(title, table, digits = 3) {
  cells <- lapply(table, function(x) if (is.double(x)) formatC(x, digits, format = "f") else x)
  row <- function(...) paste0("| ", paste(..., sep = " | "), " |")
  header <- do.call(row, as.list(names(table)))
  writeLines(c("", title, "", header, gsub("[^|]+", "---", header), do.call(row, unname(cells))))
}
