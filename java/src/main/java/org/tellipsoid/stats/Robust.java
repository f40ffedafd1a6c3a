package org.tellipsoid.stats;

import java.util.Arrays;

/** Robust summaries of absolute values. NaN values are ignored. */
public final class Robust {
  private static final int CENTRAL_ROUNDS = 20;

  private Robust() {}

  /** The mean of the count largest absolute values, over the median of all. */
  public static double tailContrast(double[] values, int count) {
    var sizes = new Sizes(values);
    double[] largest = sizes.between(sizes.count() - count, sizes.count() - 1);
    return Arrays.stream(largest).sum() / count / sizes.median();
  }

  /** The scale of a t distribution fitted to the central 90% of the values. */
  public static double centralScale(double[] values, double df) {
    var sizes = new Sizes(values);
    double edge = StudentT.quantile(0.95, df);
    double centralMedian = StudentT.quantile(0.725, df);
    double scale = sizes.median() / StudentT.quantile(0.75, df);
    double previous = 0;
    for (int round = 0; round < CENTRAL_ROUNDS && scale > 0 && scale != previous; round++) {
      previous = scale;
      scale = sizes.medianOfSmallest(sizes.countBelow(edge * scale)) / centralMedian;
    }
    return scale;
  }
}
