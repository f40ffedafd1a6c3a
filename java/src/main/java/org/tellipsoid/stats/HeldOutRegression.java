package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Cholesky;
import org.tellipsoid.linalg.Kernels;

/**
 * A ridge regression, over genes, of b = y/s on a = r/s: each gene's contrast on its residuals.
 *
 * <p>Tukey's bisquare keeps differential genes from steering it. Each step fits the cleaned
 * response c = b − e + ψ(e) with the same Cholesky factor, then takes each gene's own part out of
 * its prediction: e = b − (aᵀw − hc) / (1 − h), where h is the gene's leverage. ψ takes its scale
 * from the errors of the step before, so that a step is a single pass.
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

  /** c. */
  private final double[] cleaned;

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
    cleaned = response.clone();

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
    double[] w = factor.solve(firstSums);
    double[] previous = new double[errors.length];
    double[] products = data.times(w);
    Arrays.setAll(errors, gene -> heldOutError(gene, products[gene]));
    double scale = new Sizes(errors).median() / medianOfT;
    for (int step = 0; step < MAX_STEPS && scale > 0; step++) {
      double cutoff = TUNING * scale;
      w = factor.solve(data.reweightedSum(w, (gene, product) -> clean(gene, product, cutoff)));
      scale = new Sizes(errors).median() / medianOfT;
      if (rmsChange(previous) < TOLERANCE * scale) {
        return;
      }
      System.arraycopy(errors, 0, previous, 0, errors.length);
    }
  }

  private double heldOutError(int gene, double product) {
    double h = leverages[gene];
    return response[gene] - (product / scales[gene] - h * cleaned[gene]) / (1 - h);
  }

  /** Updates the gene's e and c, and returns the weight of its residuals in Σ ca. */
  private double clean(int gene, double product, double cutoff) {
    double error = heldOutError(gene, product);
    double u = error / cutoff;
    double inside = 1 - Math.min(u * u, 1);
    errors[gene] = error;
    cleaned[gene] = response[gene] - error * (1 - inside * inside);
    return fits.isTested(gene) ? cleaned[gene] / scales[gene] : 0;
  }

  private double rmsChange(double[] previous) {
    double squares = 0;
    for (int gene = 0; gene < errors.length; gene++) {
      double change = errors[gene] - previous[gene];
      squares += fits.isTested(gene) ? change * change : 0;
    }
    return Math.sqrt(squares / fits.testedCount());
  }
}
