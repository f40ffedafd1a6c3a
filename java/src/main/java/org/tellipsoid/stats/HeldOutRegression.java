package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Cholesky;
import org.tellipsoid.linalg.Kernels;

/**
 * A ridge regression, over genes, of b = y/s on a = r/s: each gene's contrast on its residuals.
 *
 * <p>Tukey's bisquare keeps differential genes from steering it. Each step fits the cleaned
 * response c = b − e + ψ(e) with the same Cholesky factor, then takes each gene's own part out of
 * its prediction: e = b − (aᵀw − hc) / (1 − h), where h is the gene's leverage.
 */
public final class HeldOutRegression {
  private static final double TUNING = 4.685;
  private static final double TOLERANCE = 1e-3;
  private static final int MAX_STEPS = 25;
  private static final double NEGLIGIBLE_RIDGE = 1e-10;

  /** b, or NaN if the gene is not tested. */
  public final double[] response;

  /** e, or NaN if the gene is not tested. */
  public final double[] errors;

  /** The R² of plain least squares, which is 1 if the samples are linearly dependent. */
  public final double explainedShare;

  private final Residuals data;
  private final GeneFits fits;
  private final double[] scales;
  private final double[] leverages;

  /** Fits the regression. The errors are taken to follow the shape, at some scale. */
  public HeldOutRegression(
      Residuals data, GeneFits fits, double[] scales, double ridge, StudentT shape) {
    this.data = data;
    this.fits = fits;
    this.scales = scales;
    int n = data.model().samples();
    errors = new double[fits.genes()];
    response = new double[fits.genes()];
    Arrays.setAll(response, gene -> fits.contrast(gene) / scales[gene]);

    double[][] gram = data.scaledGram(scales, gene -> response[gene]);
    data.model().fillDesignDirections(gram, fits.testedCount());
    double[] leastSquares = Cholesky.of(gram, n, NEGLIGIBLE_RIDGE).solve(gram[n]);
    explainedShare = Kernels.dot(leastSquares, gram[n], n) / gram[n][n];

    Cholesky factor = Cholesky.of(gram, n, ridge);
    leverages = data.squaredLengths(factor.inverseFactor());
    Arrays.setAll(leverages, gene -> leverages[gene] / (scales[gene] * scales[gene]));
    iterate(factor, gram[n], shape.quantile(0.75));
  }

  public double meanLeverage() {
    return Arrays.stream(leverages).filter(h -> !Double.isNaN(h)).sum() / fits.testedCount();
  }

  private void iterate(Cholesky factor, double[] firstSums, double medianOfT) {
    double[] cleaned = response.clone();
    double[] work = new double[errors.length];
    double[] sums = firstSums;
    for (int step = 0; step < MAX_STEPS; step++) {
      data.multiply(factor.solve(sums), work);
      double change = updateErrors(work, cleaned);
      double scale = new Sizes(errors).median() / medianOfT;
      if (scale == 0 || change < TOLERANCE * scale) {
        return;
      }
      for (int gene = 0; gene < errors.length; gene++) {
        double u = errors[gene] / (TUNING * scale);
        double inside = 1 - Math.min(u * u, 1);
        cleaned[gene] = response[gene] - errors[gene] * (1 - inside * inside);
        work[gene] = fits.isTested(gene) ? cleaned[gene] / scales[gene] : 0;
      }
      sums = data.weightedSum(work);
    }
  }

  /** Returns the r.m.s. change in the errors. */
  private double updateErrors(double[] products, double[] cleaned) {
    double squares = 0;
    for (int gene = 0; gene < errors.length; gene++) {
      double h = leverages[gene];
      double error = response[gene] - (products[gene] / scales[gene] - h * cleaned[gene]) / (1 - h);
      squares += fits.isTested(gene) ? (error - errors[gene]) * (error - errors[gene]) : 0;
      errors[gene] = error;
    }
    return Math.sqrt(squares / fits.testedCount());
  }
}
