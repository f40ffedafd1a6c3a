package org.tellipsoid.stats;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;

/** Student's t distribution, with degrees of freedom up to infinity. */
public final class StudentT {
  /** Beyond this the normal is closer to the truth than the incomplete beta's rounding is. */
  private static final double NORMAL_DF = 1e7;

  private static final double QUANTILE_ACCURACY = 1e-13;

  private StudentT() {}

  /** P(|T| ≥ |t|), from the tail itself so that small values keep their precision. */
  public static double twoSidedP(double t, double df) {
    if (Double.isNaN(t)) {
      return t;
    }
    return df > NORMAL_DF
        ? Erf.erfc(Math.abs(t) / Math.sqrt(2))
        : Beta.regularizedBeta(df / (df + t * t), df / 2, 0.5);
  }

  public static double quantile(double p, double df) {
    return df > NORMAL_DF
        ? new NormalDistribution(null, 0, 1).inverseCumulativeProbability(p)
        : new TDistribution(null, df, QUANTILE_ACCURACY).inverseCumulativeProbability(p);
  }
}
