package org.tellipsoid.stats;

import java.util.Arrays;

/** Benjamini and Hochberg's adjustment. */
public final class BenjaminiHochberg {
  private BenjaminiHochberg() {}

  /** The lowest false discovery rate at which each test is listed. NaN is not a test. */
  public static double[] adjust(double[] p) {
    int[] order = Order.smallestFirst(p);
    int tests = (int) Arrays.stream(p).filter(value -> !Double.isNaN(value)).count();
    double[] adjusted = p.clone();
    double lowest = 1;
    for (int rank = tests; rank > 0; rank--) {
      int i = order[rank - 1];
      lowest = Math.min(lowest, p[i] * tests / rank);
      adjusted[i] = lowest;
    }
    return adjusted;
  }
}
