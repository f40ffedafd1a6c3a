# Returns a function of the share done. cli draws the bar only once the work has taken a while,
# and removes it when the calling function ends, however it ends.
progress_reporter <- function(title, visible, frame = parent.frame()) {
  force(frame)
  steps <- 1000
  bar <- if (visible) cli::cli_progress_bar(title, total = steps, .envir = frame)
  function(share) {
    # R notices Ctrl-C here, having spent the time since the last report in Java.
    Sys.sleep(0)
    if (visible) cli::cli_progress_update(id = bar, set = floor(share * steps), .envir = frame)
  }
}
