# How good each method's list is: on real contrasts, on planted genes and on thinned counts.

planted_scenarios <- function(studies) {
  list(
    "ALL, 10" = fair(studies$leukaemia$X, 10),
    "ALL, 40" = fair(studies$leukaemia$X, 40),
    "ALL, 100" = fair(studies$leukaemia$X, 100),
    "Prostate, 20" = fair(studies$prostate$X, 20),
    "Prostate, 100" = fair(studies$prostate$X, 100),
    "Golub, 30" = fair(studies$golub$X, 30)
  )
}

small_scenarios <- function(studies) {
  list(
    "Prostate, 6" = fair(studies$prostate$X, 6),
    "Pickrell, 6" = fair(studies$pickrell$X, 6),
    "Geuvadis, 6" = fair(studies$geuvadis$X, 6)
  )
}

thinned_scenarios <- function(studies) {
  counts <- list(
    Pickrell = studies$pickrell$counts,
    Geuvadis = studies$geuvadis$counts,
    Yeast = studies$yeast$counts[, studies$yeast$labels == "WT"]
  )
  for_each_size(counts, c(6, 12), thinned)
}

# Each kind of run is made when a table first needs it.
ranking_runs <- function(studies, ours = OURS, peers = PEERS, count_peers = COUNT_PEERS) {
  methods <- c(BASELINE, ours, peers)
  lazily(
    broad = run_scenarios(
      at_sizes(broad_contrasts(studies), c(6, 12, 24), broad_draws, spare = 7),
      methods, score_broad, 40
    ),
    # A local score is a small count, so the slow methods get more draws.
    local = run_scenarios(
      at_sizes(local_contrasts(studies), c(10, 20, 40), local_draws),
      c(BASELINE, ours, lapply(peers, structure, draws = 6)), score_local, 12
    ),
    planted = run_scenarios(
      c(small_scenarios(studies), planted_scenarios(studies)), methods, score_planted, 20
    ),
    thinning = run_scenarios(thinned_scenarios(studies), c(methods, count_peers), score_planted, 20)
  )
}

# Counts of discoveries vary too much for a slow method's few draws, and their ratio means little
# where limma-trend itself finds next to nothing.
discovery_runs <- function(runs) {
  runs <- lapply(runs, function(run) run[, c("limma-trend", "Adaptive"), ])
  Filter(function(run) mean_scores(run, "replicated")[[1]] >= 10, runs)
}

report_broad <- function(runs) {
  print_table("Broad changes: quality of the top 100", ratio_table(runs, "quality"), 2)
  print_table("Broad changes: replicated genes", ratio_table(discovery_runs(runs), "replicated"), 2)
  is_held_out <- !grepl("Prostate|BCR/ABL|COVID|Yeast", names(runs))
  print_table("Contrasts that chose no constant", summarise_ratios(runs[is_held_out], "quality"))
  for (n in c(6, 12, 24)) {
    of_size <- runs[endsWith(names(runs), paste0(", ", n))]
    print_table(paste("With", n, "samples"), summarise_ratios(of_size, "quality"))
  }
}

report_thinning <- function(runs) {
  print_table("Thinned counts: true share of the list", ratio_table(runs, "true"))
  print_table("Against voom", summarise_ratios(runs, "true", "voom"))
  runs <- lapply(runs, function(run) run[, c("voom", "Adaptive"), ])
  print_table("Error rates", tabulate_rows(runs, error_rates))
  report_pooled_fdp(runs)
}

report_headline <- function(runs) {
  kinds <- list(
    "Broad changes" = list(runs$broad, "quality"),
    "Broad changes, genes replicated" = list(discovery_runs(runs$broad), "replicated"),
    "Local changes" = list(runs$local, "true"),
    "Planted genes" = list(runs$planted, "true"),
    "Thinned counts" = list(runs$thinning, "true")
  )
  for (kind in names(kinds)) print_table(kind, do.call(summarise_ratios, kinds[[kind]]))
  draw_ratios(kinds[-2], "docs/accuracy.png")
}
