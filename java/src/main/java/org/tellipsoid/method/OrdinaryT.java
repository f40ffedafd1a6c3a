package org.tellipsoid.method;

import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.parallel.Workers;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.LinearModel;
import org.tellipsoid.stats.Residuals;

/** The least-squares t alone, as a baseline for the other methods. */
public final class OrdinaryT {
  private OrdinaryT() {}

  /** Each gene's t, from its observed values, or NaN if it cannot be tested. */
  public static double[] statistic(ExpressionMatrix matrix, Design design, Execution execution) {
    try (Workers workers = execution.start(1)) {
      return GeneFits.of(new Residuals(matrix, new LinearModel(design), workers)).t;
    }
  }
}
