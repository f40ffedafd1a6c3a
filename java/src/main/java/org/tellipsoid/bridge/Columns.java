package org.tellipsoid.bridge;

/** A result as named vectors of doubles. Genes and samples are counted from 1, as in R. */
@FunctionalInterface
interface Columns {
  double[] get(String name);

  static Columns ofStatistic(double[] statistic) {
    return name -> {
      if (!name.equals("statistic")) {
        throw unknown(name);
      }
      return statistic.clone();
    };
  }

  static IllegalArgumentException unknown(String name) {
    return new IllegalArgumentException(
        "This analysis has no column \"%s\". docs/java-api.md lists the columns.".formatted(name));
  }
}
