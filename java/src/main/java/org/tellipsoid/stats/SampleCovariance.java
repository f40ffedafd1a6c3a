package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Cholesky;
import org.tellipsoid.linalg.Kernels;

/**
 * The covariance S between samples that all genes share, and each gene's own variance σ², in the
 * model r ~ N(0, σ²S). These are Tyler's fixed-point steps, shrunk toward the identity.
 */
public final class SampleCovariance {
  private static final int ROUNDS = 2;
  private static final double RIDGE = 1e-14;

  /** The lower triangle of S, whose mean eigenvalue in the residual space is 1. */
  public final double[][] lower;

  /** σ² = rᵀS⁻¹r / df, or NaN if the gene is not tested. */
  public final double[] ownVariance;

  private SampleCovariance(double[][] lower, double[] ownVariance) {
    this.lower = lower;
    this.ownVariance = ownVariance;
  }

  public static SampleCovariance estimate(Residuals data, GeneFits fits) {
    double[] own = new double[fits.genes()];
    Arrays.setAll(own, fits::variance);
    double[][] lower = {};
    for (int round = 0; round < ROUNDS; round++) {
      lower = scatter(data, fits, own);
      whiten(data, fits, Cholesky.of(lower, lower.length, RIDGE).inverseFactor(), own);
    }
    return new SampleCovariance(lower, own);
  }

  private static double[][] scatter(Residuals data, GeneFits fits, double[] own) {
    int n = data.model().samples();
    double[][] gram =
        data.gram(
            (block, sum) -> {
              for (int g = 0; g < block.count; g++) {
                if (fits.isTested(block.first + g)) {
                  block.copyGene(g, 1 / Math.sqrt(own[block.first + g]), sum.nextVector());
                }
              }
            });
    double[][] lower = Arrays.copyOf(gram, n);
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

  /** Overwrites own with ‖L⁻¹r‖² / df. */
  private static void whiten(Residuals data, GeneFits fits, double[][] inverse, double[] own) {
    data.forEach(
        block -> {
          double[] squares = new double[block.count];
          for (int a = 0; a < inverse.length; a++) {
            Kernels.addSquares(squares, block.times(inverse[a], a + 1), block.count);
          }
          for (int g = 0; g < block.count; g++) {
            int gene = block.first + g;
            own[gene] = fits.isTested(gene) ? squares[g] / fits.df[gene] : Double.NaN;
          }
        });
  }
}
