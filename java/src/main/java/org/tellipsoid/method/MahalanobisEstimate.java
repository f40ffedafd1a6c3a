package org.tellipsoid.method;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.tellipsoid.linalg.Cholesky;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.LinearModel;
import org.tellipsoid.stats.Residuals;
import org.tellipsoid.stats.Sizes;

/**
 * Steps 2 to 6 of the paper: u₁ = t₁ − C₁₀(C₀₀ + εI)⁻¹t₀. Since C = ZZᵀ for the standardised
 * residuals Z, this is t₁ − Z₁w with one weight for each sample.
 */
final class MahalanobisEstimate {
  private static final double RIDGE = 1e-10;

  private final Residuals data;
  private final GeneFits fits;
  private final Standardized z;
  private final int samples;
  private final boolean[] isNull;

  /** In input order. */
  private final int[] nullGenes;

  MahalanobisEstimate(Residuals data, GeneFits fits, double nullPercent, Correlation correlation) {
    this.data = data;
    this.fits = fits;
    z = new Standardized(data, fits, correlation);
    samples = data.model().samples();
    nullGenes = new Sizes(fits.t).indexesOfSmallest(nullCount(fits.testedCount(), nullPercent));
    isNull = new boolean[fits.genes()];
    for (int gene : nullGenes) {
      isNull[gene] = true;
    }
  }

  /** c = ⌈mP/100⌉, where a product that only rounding lifts above a whole number is not raised. */
  static int nullCount(int genes, double percent) {
    return (int) Math.ceil(genes * percent / 100 * (1 - 4 * Math.ulp(1.0)));
  }

  Scores compute() {
    LinearModel model = data.model();
    double[] w = nullGenes.length > model.residualDf() ? solveOverSamples() : solveOverGenes();
    double[] u = z.times(w);
    for (int gene = 0; gene < u.length; gene++) {
      u[gene] = fits.t[gene] - u[gene];
    }
    double before = 0;
    double after = 0;
    for (int gene : nullGenes) {
      before += fits.t[gene] * fits.t[gene];
      after += u[gene] * u[gene];
      u[gene] = 0;
    }
    return new Scores(
        u,
        isNull,
        null,
        Map.of(
            Diagnostic.RESIDUAL_DF, (double) model.residualDf(),
            Diagnostic.NULL_GENES, (double) nullGenes.length,
            Diagnostic.EXPLAINED_SHARE, before > 0 ? 1 - after / before : 0));
  }

  /** w = (Z₀ᵀZ₀ + εI)⁻¹Z₀ᵀt₀, from an n × n factor. */
  private double[] solveOverSamples() {
    double[][] gram =
        data.gram(
            (block, sum) -> {
              Standardized.Rows rows = z.rowsOf(block);
              for (int g = 0; g < block.count; g++) {
                if (isNull[block.first + g]) {
                  double[] row = sum.nextVector();
                  rows.copy(g, row);
                  row[samples] = fits.t[block.first + g];
                }
              }
            });
    data.model().fillDesignDirections(gram, (double) nullGenes.length / samples);
    return Cholesky.of(gram, samples, RIDGE).solve(gram[samples]);
  }

  /** w = Z₀ᵀ(Z₀Z₀ᵀ + εI)⁻¹t₀, from a c × c factor. */
  private double[] solveOverGenes() {
    int c = nullGenes.length;
    double[][] z0 = new double[c][samples];
    data.forEach(
        block -> {
          Standardized.Rows rows = z.rowsOf(block);
          for (int g = 0; g < block.count; g++) {
            if (isNull[block.first + g]) {
              rows.copy(g, z0[Arrays.binarySearch(nullGenes, block.first + g)]);
            }
          }
        });
    double[][] c00 = new double[c][c];
    for (int a = 0; a < c; a++) {
      for (int b = 0; b <= a; b++) {
        c00[a][b] = Kernels.dot(z0[a], z0[b], samples);
      }
    }
    double[] t0 = IntStream.of(nullGenes).mapToDouble(gene -> fits.t[gene]).toArray();
    double[] w = new double[samples];
    Kernels.addCombination(w, Cholesky.of(c00, c, RIDGE).solve(t0), z0, c, samples);
    return w;
  }
}
