package org.tellipsoid.stats;

import org.tellipsoid.linalg.Values;

/** The scale of a t distribution, fitted to the central 90% of some values. NaN is ignored. */
public final class CentralScale {
  private static final int ROUNDS = 20;

  private final double median;
  private final double edge;
  private final double centralMedian;

  public CentralScale(StudentT shape) {
    median = shape.quantile(0.75);
    edge = shape.quantile(0.95);
    centralMedian = shape.quantile(0.725);
  }

  public double of(Values values) {
    var sizes = new Sizes(values);
    double scale = sizes.median() / median;
    double previous = 0;
    for (int round = 0; round < ROUNDS && scale > 0 && scale != previous; round++) {
      previous = scale;
      scale = sizes.medianOfSmallest(sizes.countBelow(edge * scale)) / centralMedian;
    }
    return scale;
  }
}
