# Draws the README's plot from the results of reproduce.R.

library(tellipsoid)

results <- read.csv("r-package/inst/extdata/reproduction.csv")
runs <- results[results$experiment == "Realistic" & results$data == "prostate", ]
runs$fdr <- runs$false_positives / runs$R
class(runs) <- c("tellipsoid_benchmark", "data.frame")
figure <- plot(runs) + ggplot2::ggtitle("Genes planted in the prostate study: lower is better")
ggplot2::ggsave("docs/fair-protocol.png", figure, width = 7.5, height = 3.8, dpi = 110)
