# Java answers a bad option by ending or hanging the whole process, and with it the R session. So
# the user's options are first tried on a Java of their own.

# Java takes options from these beside its parameters. The last one is for the launcher alone.
JAVA_OPTION_VARIABLES <- c("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS")

check_java_options <- function(parameters) {
  words <- function(name) scan(text = Sys.getenv(name), what = "", quiet = TRUE)
  # In Java's order, in which a later option overrides an earlier one.
  given <- list(
    JAVA_TOOL_OPTIONS = words("JAVA_TOOL_OPTIONS"),
    `options(java.parameters)` = setdiff(as.character(parameters), DEFAULT_JAVA_PARAMETERS),
    `_JAVA_OPTIONS` = words("_JAVA_OPTIONS")
  )
  # Agents and logs would act twice.
  is_setting <- function(x) nzchar(x) & !grepl("^-(D|-|agent|javaagent|Xrun|Xlog|verbose)", x)
  given <- Filter(length, lapply(given, function(x) x[is_setting(x)]))
  complaint <- if (length(given) > 0) java_complaint(unlist(given))
  if (!is.null(complaint)) {
    settings <- vapply(given, function(x) enumerate(quoted(x)), character(1))
    abort(
      "Java cannot start with ", paste(settings, "in", names(given), collapse = " and "), ": ",
      complaint, "\nCorrect that and try again. Each option is a string of its own, and a size is ",
      "a whole number with m or g, as in options(java.parameters = c(\"-Xmx8g\", \"-Xss2m\")).",
      class = c("tellipsoid_java_options", "tellipsoid_java")
    )
  }
}

# What Java says against the options, or NULL if it starts, or would not start without them either.
java_complaint <- function(options) {
  if (!all(startsWith(options, "-"))) {
    return("An option starts with a hyphen.")
  }
  inherited <- Sys.getenv(JAVA_OPTION_VARIABLES)
  inherited <- inherited[nzchar(inherited)]
  Sys.unsetenv(names(inherited))
  on.exit(if (length(inherited) > 0) do.call(Sys.setenv, as.list(inherited)))
  failure <- function(options) {
    said <- tryCatch(
      suppressWarnings(system2(
        java_launcher(), shQuote(c(options, "-version")), stdout = TRUE, stderr = TRUE, timeout = 60
      )),
      error = function(e) NULL
    )
    if (!is.null(attr(said, "status"))) paste(said[!startsWith(said, "Error:")], collapse = " ")
  }
  complaint <- failure(options)
  if (!is.null(complaint) && is.null(failure(NULL))) complaint
}

# The launcher beside the library that rJava loads, if that can be told.
java_launcher <- function() {
  libraries <- strsplit(Sys.getenv("LD_LIBRARY_PATH"), ":", fixed = TRUE)[[1]]
  homes <- c(dirname(dirname(grep("/server/?$", libraries, value = TRUE))), Sys.getenv("JAVA_HOME"))
  found <- Sys.which(file.path(homes[nzchar(homes)], "bin", "java"))
  c(found[nzchar(found)], "java")[[1]]
}
