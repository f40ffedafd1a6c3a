package org.tellipsoid.method;

import org.tellipsoid.linalg.Values;
import org.tellipsoid.stats.StudentT;

/** The test of McCarthy and Smyth (2009) that an effect is larger in size than a threshold. */
record Treat(Values estimates, Values errors, Values df, double threshold) {
  /** How many standard errors the estimate lies beyond the threshold, signed, or 0. */
  Values statistic() {
    return Values.of(
        estimates.size(), i -> Math.signum(estimates.get(i)) * Math.max(0, beyond(threshold, i)));
  }

  /** The chance of so large an estimate, of either sign, if the effect is the threshold. */
  Values pValues() {
    return Values.of(
        estimates.size(),
        i -> {
          if (!estimates.has(i)) {
            return Double.NaN;
          }
          var t = new StudentT(df.get(i));
          return t.upperTail(beyond(threshold, i)) + t.upperTail(beyond(-threshold, i));
        });
  }

  private double beyond(double limit, int gene) {
    return (Math.abs(estimates.get(gene)) - limit) / errors.get(gene);
  }
}
