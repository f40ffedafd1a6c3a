package org.tellipsoid.method;

import java.util.stream.IntStream;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.stats.Block;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.Residuals;

/** The matrix Z of scaled residuals, whose product ZZᵀ is the paper's correlation C. */
final class Standardized {
  /** Copies the row of Z for gene g of a block to the start of target. */
  @FunctionalInterface
  interface Rows {
    void copy(int g, double[] target);
  }

  private final Residuals data;
  private final GeneFits fits;
  private final Correlation correlation;

  Standardized(Residuals data, GeneFits fits, Correlation correlation) {
    this.data = data;
    this.fits = fits;
    this.correlation = correlation;
  }

  /** The rows for the tested genes of a block of residuals, which may be overwritten. */
  Rows rowsOf(Block block) {
    if (correlation == Correlation.POOLED) {
      return (g, target) -> block.copyGene(g, 1 / length(block.first + g), target);
    }
    scaleGroups(block);
    return (g, target) -> block.copyGene(g, 1, target);
  }

  /** Zw, whose entries mean nothing for untested genes. */
  double[] times(double[] w) {
    double[] products = new double[fits.genes()];
    if (correlation == Correlation.POOLED) {
      data.multiply(w, products);
      for (int gene = 0; gene < products.length; gene++) {
        products[gene] /= length(gene);
      }
    } else {
      data.forEach(
          block -> {
            scaleGroups(block);
            System.arraycopy(block.times(w), 0, products, block.first, block.count);
          });
    }
    return products;
  }

  private double length(int gene) {
    return Math.sqrt(fits.squares[gene]);
  }

  private void scaleGroups(Block block) {
    scaleGroup(block, 0);
    scaleGroup(block, 1);
  }

  /** The squared length becomes the other group's share of the samples, or 0 with no variance. */
  private void scaleGroup(Block block, int group) {
    int[] groups = data.model().groups();
    int[] members = IntStream.range(0, groups.length).filter(j -> groups[j] == group).toArray();
    double share = 1 - (double) members.length / groups.length;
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
