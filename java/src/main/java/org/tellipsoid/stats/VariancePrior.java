package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Gamma;

/**
 * The scaled inverse chi-square prior of the genes' variances (Smyth 2004).
 *
 * @param df d₀, which is infinite if the variances differ by no more than chance
 * @param variance s₀²
 */
public record VariancePrior(double df, double variance) {
  /** A variance counts as at least this share of the median, as in limma. */
  private static final double FLOOR = 1e-5;

  /** Matches the mean and variance of the log variances. NaN variances are ignored. */
  public static VariancePrior fit(double[] variances, int[] df) {
    int[] genes = IntStream.range(0, df.length).filter(i -> !Double.isNaN(variances[i])).toArray();
    double floor = FLOOR * Robust.medianAbsolute(variances);
    double[] bias = new double[IntStream.of(genes).map(i -> df[i]).max().orElseThrow() + 1];
    double[] noise = new double[bias.length];
    double[] logs = new double[genes.length];
    double meanNoise = 0;
    double meanVariance = 0;
    for (int k = 0; k < genes.length; k++) {
      int d = df[genes[k]];
      if (noise[d] == 0) {
        bias[d] = logBias(d);
        noise[d] = Gamma.trigamma(d / 2.0);
      }
      double floored = Math.max(variances[genes[k]], floor);
      logs[k] = Math.log(floored) - bias[d];
      meanNoise += noise[d] / genes.length;
      meanVariance += floored / genes.length;
    }
    double mean = Arrays.stream(logs).average().orElseThrow();
    double spread = Arrays.stream(logs).map(x -> (x - mean) * (x - mean)).sum() / (logs.length - 1);
    if (!(spread > meanNoise)) {
      return new VariancePrior(Double.POSITIVE_INFINITY, meanVariance);
    }
    double priorDf = 2 * inverseTrigamma(spread - meanNoise);
    return new VariancePrior(priorDf, Math.exp(mean + logBias(priorDf)));
  }

  /** Each gene's posterior variance, (d₀s₀² + d s²) / (d₀ + d). NaN stays NaN. */
  public double[] moderate(double[] variances, int[] residualDf) {
    double[] posterior = new double[variances.length];
    Arrays.setAll(
        posterior,
        i -> {
          double own = residualDf[i] / (df + residualDf[i]);
          return own * variances[i] + (1 - own) * variance;
        });
    return posterior;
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
