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

  /** The scale of this t distribution, fitted to the central 90% of the values. */
  public static double centralScale(double[] values, StudentT shape) {
    var sizes = new Sizes(values);
    double edge = shape.quantile(0.95);
    double centralMedian = shape.quantile(0.725);
    double scale = sizes.median() / shape.quantile(0.75);
    double previous = 0;
    for (int round = 0; round < CENTRAL_ROUNDS && scale > 0 && scale != previous; round++) {
      previous = scale;
      scale = sizes.medianOfSmallest(sizes.countBelow(edge * scale)) / centralMedian;
    }
    return scale;
  }
}
