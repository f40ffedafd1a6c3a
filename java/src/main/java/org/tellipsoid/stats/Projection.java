package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Kernels;

/** Replaces a block of genes by its residuals from an orthonormal basis. Not thread-safe. */
final class Projection {
  /** Told of each gene with a missing or infinite value, whose residuals keep their NaN. */
  @FunctionalInterface
  interface IncompleteGenes {
    void accept(int g, double[] residuals, ObservedFit fit);
  }

  private final double[][] basis;
  private final double[][] negatedBySample;
  private final ObservedFit observedFit;
  private final double[] gene;

  /** Entry [k][g] is gene g's coordinate on basis vector k, and zero if the gene is incomplete. */
  final double[][] coordinates;

  Projection(double[][] basis, int capacity) {
    this.basis = basis;
    negatedBySample = transpose(basis, -1);
    observedFit = new ObservedFit(transpose(basis, 1));
    gene = new double[basis[0].length];
    coordinates = new double[basis.length][capacity];
  }

  void removeFrom(double[][] columns, int count, IncompleteGenes incomplete) {
    for (int k = 0; k < basis.length; k++) {
      Arrays.fill(coordinates[k], 0);
      Kernels.addCombination(coordinates[k], basis[k], columns, columns.length, count);
    }
    for (int g = 0; g < count; g++) {
      if (!Double.isFinite(coordinates[0][g])) {
        fitAlone(columns, g);
        incomplete.accept(g, gene, observedFit);
      }
    }
    for (int j = 0; j < columns.length; j++) {
      Kernels.addCombination(columns[j], negatedBySample[j], coordinates, basis.length, count);
    }
  }

  private void fitAlone(double[][] columns, int g) {
    for (int j = 0; j < gene.length; j++) {
      gene[j] = columns[j][g];
    }
    observedFit.fit(gene);
    for (int j = 0; j < gene.length; j++) {
      columns[j][g] = gene[j];
    }
    for (double[] coordinate : coordinates) {
      coordinate[g] = 0;
    }
  }

  private static double[][] transpose(double[][] rows, double sign) {
    double[][] result = new double[rows[0].length][rows.length];
    for (int k = 0; k < rows.length; k++) {
      for (int j = 0; j < result.length; j++) {
        result[j][k] = sign * rows[k][j];
      }
    }
    return result;
  }
}
