package org.tellipsoid.stats;

import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/** Summaries of absolute values that need no full sort. NaN values are ignored. */
public final class Robust {
  private static final int CENTRAL_ROUNDS = 20;
  private static final KthSelector SELECTOR = new KthSelector();

  private Robust() {}

  public static double medianAbsolute(double[] values) {
    return median(sizesBelow(values, Double.POSITIVE_INFINITY));
  }

  /** The mean of the count largest absolute values, over the median of all. */
  public static double tailContrast(double[] values, int count) {
    double[] sizes = sizesBelow(values, Double.POSITIVE_INFINITY);
    double median = median(sizes);
    SELECTOR.select(sizes, null, sizes.length - count);
    return Arrays.stream(sizes, sizes.length - count, sizes.length).sum() / count / median;
  }

  /** The scale of a t distribution fitted to the central 90% of the values. */
  public static double centralScale(double[] values, double df) {
    double edge = StudentT.quantile(0.95, df);
    double centralMedian = StudentT.quantile(0.725, df);
    double scale = medianAbsolute(values) / StudentT.quantile(0.75, df);
    double previous = 0;
    for (int round = 0; round < CENTRAL_ROUNDS && scale > 0 && scale != previous; round++) {
      previous = scale;
      scale = median(sizesBelow(values, edge * scale)) / centralMedian;
    }
    return scale;
  }

  private static double[] sizesBelow(double[] values, double limit) {
    double[] sizes = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (Math.abs(value) < limit) {
        sizes[count++] = Math.abs(value);
      }
    }
    return count == sizes.length ? sizes : Arrays.copyOf(sizes, count);
  }

  /** Selection leaves the smaller values before the one selected. */
  private static double median(double[] values) {
    double upper = SELECTOR.select(values, null, values.length / 2);
    double lower = values[0];
    for (int i = 1; i < (values.length + 1) / 2; i++) {
      lower = values[i] > lower ? values[i] : lower;
    }
    return (lower + upper) / 2;
  }
}
