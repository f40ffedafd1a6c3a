package org.tellipsoid.method;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.tellipsoid.linalg.Cholesky;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.stats.Block;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.LinearModel;
import org.tellipsoid.stats.Order;
import org.tellipsoid.stats.Residuals;

/**
 * Steps 2 to 6 of the paper: u₁ = t₁ − C₁₀(C₀₀ + εI)⁻¹t₀. Since C = ZZᵀ for the standardised
 * residuals Z, this is t₁ − Z₁w with one weight for each sample.
 */
final class MahalanobisEstimate {
  private static final double RIDGE = 1e-10;

  private final Residuals data;
  private final GeneFits fits;
  private final Correlation correlation;
  private final int samples;
  private final int[] nullGenes;
  private final boolean[] isNull;

  MahalanobisEstimate(Residuals data, GeneFits fits, double nullPercent, Correlation correlation) {
    this.data = data;
    this.fits = fits;
    this.correlation = correlation;
    samples = data.model().samples();
    nullGenes =
        Arrays.copyOf(Order.smallestFirst(fits.t), nullCount(fits.testedCount(), nullPercent));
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
    double[] u = new double[fits.genes()];
    data.forEach(
        block -> {
          standardize(block);
          double[] predicted = block.times(w);
          for (int g = 0; g < block.count; g++) {
            u[block.first + g] = fits.t[block.first + g] - predicted[g];
          }
        });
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
              standardize(block);
              for (int g = 0; g < block.count; g++) {
                if (isNull[block.first + g]) {
                  double[] z = sum.nextVector();
                  block.copyGene(g, 1, z);
                  z[samples] = fits.t[block.first + g];
                }
              }
            });
    data.model().fillDesignDirections(gram, (double) nullGenes.length / samples);
    return Cholesky.of(gram, samples, RIDGE).solve(gram[samples]);
  }

  /** w = Z₀ᵀ(Z₀Z₀ᵀ + εI)⁻¹t₀, from a c × c factor. */
  private double[] solveOverGenes() {
    int[] genes = IntStream.of(nullGenes).sorted().toArray();
    int c = genes.length;
    double[][] z = new double[c][samples];
    data.forEach(
        block -> {
          standardize(block);
          for (int g = 0; g < block.count; g++) {
            if (isNull[block.first + g]) {
              block.copyGene(g, 1, z[Arrays.binarySearch(genes, block.first + g)]);
            }
          }
        });
    double[][] c00 = new double[c][c];
    for (int a = 0; a < c; a++) {
      for (int b = 0; b <= a; b++) {
        c00[a][b] = Kernels.dot(z[a], z[b], samples);
      }
    }
    double[] t0 = IntStream.of(genes).mapToDouble(gene -> fits.t[gene]).toArray();
    double[] w = new double[samples];
    Kernels.addCombination(w, Cholesky.of(c00, c, RIDGE).solve(t0), z, c, samples);
    return w;
  }

  /** Turns a block of residuals into rows of Z. */
  private void standardize(Block block) {
    if (correlation == Correlation.GROUPWISE) {
      standardizeGroup(block, 0);
      standardizeGroup(block, 1);
      return;
    }
    double[] factors = block.scratch();
    for (int g = 0; g < block.count; g++) {
      int gene = block.first + g;
      factors[g] = fits.isTested(gene) ? 1 / Math.sqrt(fits.squares[gene]) : 0;
    }
    for (double[] column : block.columns) {
      Kernels.multiply(column, factors, block.count);
    }
  }

  /** The squared length becomes the other group's share of the samples, or 0 with no variance. */
  private void standardizeGroup(Block block, int group) {
    int[] groups = data.model().groups();
    int[] members = IntStream.range(0, samples).filter(j -> groups[j] == group).toArray();
    double share = 1 - (double) members.length / samples;
    double[] factors = block.scratch();
    for (int j : members) {
      Kernels.addSquares(factors, block.columns[j], block.count);
    }
    for (int g = 0; g < block.count; g++) {
      boolean varies = factors[g] > fits.roundingSquares(block.first + g);
      factors[g] = varies ? Math.sqrt(share / factors[g]) : 0;
    }
    for (int j : members) {
      Kernels.multiply(block.columns[j], factors, block.count);
    }
  }
}
