package org.tellipsoid.stats;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;

/** Student's t distribution, with degrees of freedom up to infinity. */
public final class StudentT {
  /** Beyond this the normal is closer to the truth than the incomplete beta's rounding is. */
  static final double NORMAL_DF = 1e7;

  private static final double QUANTILE_ACCURACY = 1e-13;

  /** Within this, p is above 0.002, so taking it from 1 − p loses under three digits. */
  private static final double MAX_CENTRAL_T = 3;

  private final double df;

  /** 2 / B(½, df/2). */
  private final double centralFactor;

  public StudentT(double df) {
    this.df = df;
    centralFactor = df > NORMAL_DF ? Double.NaN : 2 * Math.exp(-Beta.logBeta(0.5, df / 2));
  }

  /** P(|T| ≥ |t|). A small value comes from the tail itself, and keeps its precision. */
  public double twoSidedP(double t) {
    if (Double.isNaN(t)) {
      return t;
    }
    if (df > NORMAL_DF) {
      return Erf.erfc(Math.abs(t) / Math.sqrt(2));
    }
    return Math.abs(t) <= MAX_CENTRAL_T && t * t <= df
        ? 1 - centralMass(t)
        : Beta.regularizedBeta(df / (df + t * t), df / 2, 0.5);
  }

  /** P(T ≥ t). */
  public double upperTail(double t) {
    return t >= 0 ? twoSidedP(t) / 2 : 1 - twoSidedP(t) / 2;
  }

  public double quantile(double p) {
    return df > NORMAL_DF
        ? new NormalDistribution(null, 0, 1).inverseCumulativeProbability(p)
        : new TDistribution(null, df, QUANTILE_ACCURACY).inverseCumulativeProbability(p);
  }

  /**
   * P(|T| < |t|), by the power series of the incomplete beta (DLMF 8.17.8). Nearly every gene comes
   * here, and Commons Math's continued fraction takes several times as long.
   */
  private double centralMass(double t) {
    double y = t * t / (df + t * t);
    double sum = 1;
    double term = 1;
    for (int k = 0; term > Math.ulp(1.0); k++) {
      term *= y * (df + 1 + 2 * k) / (3 + 2 * k);
      sum += term;
    }
    return centralFactor * Math.sqrt(y) * Math.exp(df / 2 * Math.log1p(-y)) * sum;
  }
}
