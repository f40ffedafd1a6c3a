# ggplot2 supplies this pronoun inside aes(). Importing it would load ggplot2 with the package.
utils::globalVariables(".data")

# Okabe and Ito's colours, which people with colour blindness can tell apart.
PALETTE <- c(
  vermilion = "#D55E00", blue = "#0072B2", green = "#009E73", orange = "#E69F00",
  purple = "#CC79A7", sky = "#56B4E9", black = "#000000", grey = "#999999"
)

plot_theme <- function() {
  ggplot2::theme_bw() +
    ggplot2::theme(
      legend.position = "bottom",
      panel.grid.minor = ggplot2::element_blank(),
      strip.background = ggplot2::element_blank()
    )
}

SHAPES <- c(15, 16, 17, 18, 1, 2, 4, 0, 3)

# Colours and shapes for the levels of a factor.
category_scales <- function(levels, colours = PALETTE, shapes = SHAPES) {
  named <- function(values) stats::setNames(rep_len(unname(values), length(levels)), levels)
  list(
    ggplot2::scale_colour_manual(NULL, values = named(colours)),
    ggplot2::scale_shape_manual(NULL, values = named(shapes))
  )
}

# A built-in method looks the same in every plot, and the user's own take the looks that are left.
method_scales <- function(methods) {
  slots <- match(methods, names(built_in_methods()))
  slots[is.na(slots)] <- setdiff(seq_along(methods), slots)[seq_len(sum(is.na(slots)))]
  pick <- function(looks) rep_len(looks, max(slots))[slots]
  category_scales(methods, pick(PALETTE), pick(SHAPES))
}
