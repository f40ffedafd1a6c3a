package org.tellipsoid.method;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.tellipsoid.parallel.Workers;
import org.tellipsoid.stats.Robust;

/** Two signs that the predicted shift is biology, not chance. Each gives a share ρ to keep. */
final class KeepEstimate {
  private static final int GRID_STEPS = 10;

  /** The bulk estimate fades in from this z score to one more. */
  private static final double BULK_Z = 1.5;

  private KeepEstimate() {}

  /**
   * A few strong genes: the largest ρ at which the top 1% stand out from the median more than they
   * do at ρ = 0, by the factor 1 + 1/√m.
   */
  static double fromTail(DoubleFunction<double[]> statisticAt, int genes, Workers workers) {
    int top = (int) Math.min(Math.max(20, Math.ceil(genes / 100.0)), Math.ceil(genes / 10.0));
    double[] contrasts = new double[GRID_STEPS + 1];
    workers.forEach(
        contrasts.length,
        (worker, step) ->
            contrasts[step] = Robust.tailContrast(statisticAt.apply(share(step)), top));
    for (int step = GRID_STEPS; step > 0; step--) {
      if (contrasts[step] > contrasts[0] * (1 + 1 / Math.sqrt(genes))) {
        return share(step);
      }
    }
    return 0;
  }

  /**
   * Many weak genes: under random assignment the errors' variance over the covariance's floor is
   * near 1, and shifts that covary like the residuals raise that ratio to 1 / (1 − ρ).
   */
  static double fromBulk(double ratio, double[] precisions, int genes) {
    double mean = Arrays.stream(precisions).average().orElseThrow();
    double unevenness =
        Arrays.stream(precisions).map(p -> Math.pow(p / mean - 1, 2)).average().orElseThrow();
    double z = Math.log(ratio) / Math.sqrt(2 * unevenness / (precisions.length + 2) + 12.0 / genes);
    return Math.max(0, 1 - 1 / ratio) * Math.min(1, Math.max(0, z - BULK_Z));
  }

  private static double share(int step) {
    return (double) step / GRID_STEPS;
  }
}
