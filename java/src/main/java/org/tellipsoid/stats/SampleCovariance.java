package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Axes;
import org.tellipsoid.linalg.Cholesky;

/**
 * The covariance S between samples that all genes share, and each gene's own variance σ², in the
 * model r ~ N(0, σ²S). The estimate is one or two of Tyler's steps, shrunk toward I by ν/m.
 */
public final class SampleCovariance {
  private static final double RIDGE = 1e-14;

  /** A second step calibrates small studies. In larger ones it costs time and a little power. */
  private static final int MIN_DF_FOR_ONE_STEP = 60;

  /** The reciprocal eigenvalues of S in the residual space, where the eigenvalues average 1. */
  public final double[] precisions;

  /** The share of each axis in the weighted variance, in proportion to √precision. */
  public final double[] axisWeights;

  /** σ² = rᵀS⁻¹r / df, or NaN if the gene is not tested. */
  public final double[] ownVariance;

  /** σ² again, from a weighted mean over the axes. An adjusted contrast lies along weak ones. */
  public final double[] weightedVariance;

  public SampleCovariance(Residuals data, GeneFits fits) {
    double[][] scatter = scatter(data, fits, fits.variances());
    if (data.model().residualDf() < MIN_DF_FOR_ONE_STEP) {
      double[][] whitening = Cholesky.of(scatter, scatter.length, RIDGE).inverseFactor();
      scatter = scatter(data, fits, perDegreeOfFreedom(data.squaredLengths(whitening), fits, 1));
    }

    // The design's directions become negative, which tells them from the axes.
    data.model().fillDesignDirections(scatter, -2);
    var axes = new Axes(scatter);
    precisions = axes.precisions;
    double total = Arrays.stream(precisions).map(Math::sqrt).sum();
    axisWeights = Arrays.stream(precisions).map(p -> Math.sqrt(p) / total).toArray();
    double[] equalWeights = new double[precisions.length];
    Arrays.fill(equalWeights, 1);
    double[][] sums =
        data.squaredLengths(axes.whitening, new double[][] {equalWeights, axisWeights});
    ownVariance = perDegreeOfFreedom(sums[0], fits, 1);
    weightedVariance = perDegreeOfFreedom(sums[1], fits, precisions.length);
  }

  /** The harmonic mean of the eigenvalues: the variance left when the strong axes are removed. */
  public double floor() {
    return precisions.length / Arrays.stream(precisions).sum();
  }

  private static double[][] scatter(Residuals data, GeneFits fits, double[] own) {
    int n = data.model().samples();
    double[] scales = Arrays.stream(own).map(Math::sqrt).toArray();
    double[][] lower = Arrays.copyOf(data.scaledGram(scales, gene -> 0), n);
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += lower[i][i];
    }
    double df = data.model().residualDf();
    double shrink = Math.min(1, df / fits.testedCount());
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        lower[i][j] *= (1 - shrink) * df / trace;
      }
      lower[i][i] += shrink;
    }
    return lower;
  }

  /** Overwrites each sum with factor × sum / df. */
  private static double[] perDegreeOfFreedom(double[] sums, GeneFits fits, double factor) {
    Arrays.setAll(sums, i -> fits.isTested(i) ? factor * sums[i] / fits.df[i] : Double.NaN);
    return sums;
  }
}
