package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Cholesky;
import org.tellipsoid.linalg.Kernels;

/**
 * Tukey's bisquare regression, over genes, of y/s on r/s: each gene's contrast on its residuals.
 * Every step reuses the least-squares Cholesky factor, so it costs O(mn).
 */
public final class BisquareRegression {
  private static final double TUNING = 4.685;
  private static final double TOLERANCE = 1e-3;
  private static final int MAX_STEPS = 50;
  private static final double RELATIVE_RIDGE = 1e-14;

  /** One weight for each sample. */
  public final double[] weights;

  /** e = (y − rᵀw) / s, or NaN if the gene is not tested. */
  public final double[] errors;

  private final Residuals data;
  private final GeneFits fits;
  private final double[] scales;
  private final Cholesky factor;

  /** Fits the regression, with df the degrees of freedom of the errors' t distribution. */
  public BisquareRegression(Residuals data, GeneFits fits, double[] scales, double df) {
    this.data = data;
    this.fits = fits;
    this.scales = scales;
    int n = data.model().samples();
    weights = new double[n];
    errors = new double[fits.genes()];
    Arrays.setAll(errors, gene -> fits.contrast(gene) / scales[gene]);

    double[][] gram = normalEquations();
    data.model().fillDesignDirections(gram, fits.testedCount());
    factor = Cholesky.of(gram, n, RELATIVE_RIDGE * fits.testedCount());
    move(factor.solve(gram[n]));
    downweightOutliers(StudentT.quantile(0.75, df));
  }

  private double[][] normalEquations() {
    return data.gram(
        (block, sum) -> {
          for (int g = 0; g < block.count; g++) {
            int gene = block.first + g;
            if (fits.isTested(gene)) {
              double[] row = sum.nextVector();
              block.copyGene(g, 1 / scales[gene], row);
              row[weights.length] = errors[gene];
            }
          }
        });
  }

  /** Newton steps, with the mean slope of ψ in place of each gene's own. */
  private void downweightOutliers(double medianOfT) {
    double[] influence = new double[errors.length];
    for (int step = 0; step < MAX_STEPS; step++) {
      double scale = Robust.medianAbsolute(errors) / medianOfT;
      if (scale == 0) {
        return;
      }
      double slopes = 0;
      for (int gene = 0; gene < errors.length; gene++) {
        if (fits.isTested(gene)) {
          double u = errors[gene] / (TUNING * scale);
          double u2 = Math.min(u * u, 1);
          slopes += (1 - u2) * (1 - 5 * u2);
          influence[gene] = errors[gene] * (1 - u2) * (1 - u2) / scales[gene];
        }
      }
      double slope = Math.max(slopes / fits.testedCount(), 0.5);
      double[] newton = factor.solve(data.weightedSum(influence));
      Arrays.setAll(newton, j -> newton[j] / slope);
      if (move(newton) < TOLERANCE * scale) {
        return;
      }
    }
  }

  /** Adds a step to the weights, and returns the r.m.s. change that it makes to the errors. */
  private double move(double[] step) {
    Kernels.addOne(weights, 1, step, step.length);
    data.forEach(
        block -> {
          double[] predicted = block.times(step, step.length);
          for (int g = 0; g < block.count; g++) {
            errors[block.first + g] -= predicted[g] / scales[block.first + g];
          }
        });
    return Math.sqrt(factor.quadraticForm(step) / fits.testedCount());
  }
}
