# Evaluates `code` and leaves the user's random state, or the lack of one, as it was.
with_random_state_kept <- function(code) {
  state <- globalenv()[[".Random.seed"]]
  kinds <- RNGkind()
  on.exit({
    if (is.null(state)) {
      suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
      rm(".Random.seed", envir = globalenv())
    } else {
      list2env(list(.Random.seed = state), globalenv())
    }
  })
  code
}

# A seed means the same whichever generator the user has chosen. NULL draws from the user's stream.
with_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  seed <- check_seed(seed)
  with_random_state_kept({
    set.seed(seed, kind = "Mersenne-Twister", normal.kind = "Inversion", sample.kind = "Rejection")
    code
  })
}
