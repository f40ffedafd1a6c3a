package org.tellipsoid.stats;

import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** Scales that a minority of large values does not move. NaN values are ignored. */
public final class Robust {
  private static final int CENTRAL_ROUNDS = 20;

  private Robust() {}

  public static double medianAbsolute(double[] values) {
    double[] sizes = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sizes[count++] = Math.abs(value);
      }
    }
    return new Median().evaluate(sizes, 0, count);
  }

  /** The scale of a t distribution fitted to the central 90% of the values. */
  public static double centralScale(double[] values, double df) {
    double[] sorted =
        Arrays.stream(Order.smallestFirst(values))
            .mapToDouble(i -> Math.abs(values[i]))
            .filter(size -> !Double.isNaN(size))
            .toArray();
    double edge = StudentT.quantile(0.95, df);
    double centralMedian = StudentT.quantile(0.725, df);
    double scale = medianOfFirst(sorted, sorted.length) / StudentT.quantile(0.75, df);
    for (int round = 0; round < CENTRAL_ROUNDS && scale > 0; round++) {
      int found = Arrays.binarySearch(sorted, edge * scale);
      scale = medianOfFirst(sorted, found < 0 ? -found - 1 : found) / centralMedian;
    }
    return scale;
  }

  private static double medianOfFirst(double[] sorted, int count) {
    return (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }
}
