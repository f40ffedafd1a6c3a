# Returns a function of the share done. cli draws the bar only once the work has taken a while,
# and removes it when the calling function ends, however it ends. `visible` may instead be the
# function that reports this work as part of a larger one.
progress_reporter <- function(title, visible, frame = parent.frame()) {
  if (is.function(visible)) {
    return(visible)
  }
  force(frame)
  steps <- 1000
  # The engine can be done before R has its results, so the whole is reported more than once.
  bar <- if (visible) {
    cli::cli_progress_bar(title, total = steps, auto_terminate = FALSE, .envir = frame)
  }
  pause <- interrupt_pause()
  function(share) {
    Sys.sleep(pause())
    if (visible) cli::cli_progress_update(id = bar, set = floor(share * steps), .envir = frame)
  }
}

# R notices Ctrl-C in Sys.sleep(), having spent the time since the last report in Java. Windows
# looks only after a real pause, which can last a 15 ms tick of its clock, so it gets 5 a second.
interrupt_pause <- function(is_windows = .Platform$OS.type == "windows", clock = Sys.time) {
  last <- as.double(clock())
  function() {
    now <- as.double(clock())
    if (!is_windows || now - last < 0.2) {
      return(0)
    }
    last <<- now
    0.001
  }
}
