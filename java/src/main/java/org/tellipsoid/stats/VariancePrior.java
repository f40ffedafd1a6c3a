package org.tellipsoid.stats;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;

/**
 * The scaled inverse chi-square prior of the genes' variances (Smyth 2004). A NaN variance is
 * ignored.
 *
 * @param df d₀, which is infinite if the variances differ by no more than chance
 * @param variance s₀²
 */
public record VariancePrior(double df, double variance) {
  /** A variance counts as at least this share of the median, as in limma. */
  private static final double FLOOR = 1e-5;

  /** Matches the mean and the variance of the log variances. */
  public static VariancePrior fit(double[] variances, double[] df) {
    double[] floored = floored(variances);
    double[] logs = unbiasedLogs(floored, df);
    double mean = meanOfKnown(logs);
    double[] trigammas = mapRuns(df, d -> Gamma.trigamma(d / 2));
    double squares = 0;
    double chance = 0;
    int known = 0;
    for (int i = 0; i < logs.length; i++) {
      if (!Double.isNaN(logs[i])) {
        squares += (logs[i] - mean) * (logs[i] - mean);
        chance += trigammas[i];
        known++;
      }
    }
    double excess = squares / (known - 1) - chance / known;
    if (!(excess > 0)) {
      return new VariancePrior(Double.POSITIVE_INFINITY, meanOfKnown(floored));
    }
    double priorDf = 2 * inverseTrigamma(excess);
    return new VariancePrior(priorDf, Math.exp(mean + logBias(priorDf)));
  }

  /** Matches the mean of the log variances, given a finite d₀. */
  public static VariancePrior fitScale(double[] variances, double[] df, double priorDf) {
    double mean = meanOfKnown(unbiasedLogs(floored(variances), df));
    return new VariancePrior(priorDf, Math.exp(mean + logBias(priorDf)));
  }

  /** Each gene's posterior variance, (d₀s₀² + d s²) / (d₀ + d). NaN stays NaN. */
  public double[] moderate(double[] variances, double[] residualDf) {
    double[] posterior = new double[variances.length];
    for (int i = 0; i < posterior.length; i++) {
      double own = residualDf[i] / (df + residualDf[i]);
      posterior[i] = own * variances[i] + (1 - own) * variance;
    }
    return posterior;
  }

  private static double[] floored(double[] variances) {
    double floor = FLOOR * new Sizes(variances).median();
    double[] floored = new double[variances.length];
    for (int i = 0; i < floored.length; i++) {
      floored[i] = Math.max(variances[i], floor);
    }
    return floored;
  }

  private static double[] unbiasedLogs(double[] variances, double[] df) {
    double[] logs = mapRuns(df, VariancePrior::logBias);
    for (int i = 0; i < logs.length; i++) {
      logs[i] = Math.log(variances[i]) - logs[i];
    }
    return logs;
  }

  /** Evaluates a costly function once for each run of equal df. An ignored gene may have none. */
  private static double[] mapRuns(double[] values, DoubleUnaryOperator function) {
    double[] results = new double[values.length];
    for (int i = 0; i < results.length; i++) {
      boolean repeats = i > 0 && values[i] == values[i - 1];
      results[i] = repeats ? results[i - 1] : function.applyAsDouble(Math.max(values[i], 1));
    }
    return results;
  }

  private static double meanOfKnown(double[] values) {
    double sum = 0;
    int known = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        known++;
      }
    }
    return sum / known;
  }

  /** E log(χ²/d) on d degrees of freedom. */
  private static double logBias(double d) {
    return Gamma.digamma(d / 2) - Math.log(d / 2);
  }

  /** 1/x < trigamma(x) < 1/x + 1/x² brackets the root. */
  private static double inverseTrigamma(double value) {
    return new BrentSolver(1e-13, 1e-13, 0)
        .solve(200, x -> Gamma.trigamma(x) - value, 0.5 / value, 2 / value + 2);
  }
}
