package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.TiledMatrix;
import org.tellipsoid.linalg.Tiles;

/** Replaces a block of genes by its residuals from an orthonormal basis. Not thread-safe. */
final class Projection {
  /** Told of each gene with a missing or infinite value, whose residuals keep their NaN. */
  @FunctionalInterface
  interface IncompleteGenes {
    void accept(int g, double[] residuals, ObservedFit fit);
  }

  private final TiledMatrix toCoordinates;
  private final TiledMatrix toNegatedFit;
  private final ObservedFit observedFit;
  private final double[] gene;
  private final double[][] paddedCoordinates;
  private final double[][][] coordinateBands;

  /** Entry [k][g] is gene g's coordinate on basis vector k, and zero if the gene is incomplete. */
  final double[][] coordinates;

  Projection(double[][] basis, int capacity) {
    toCoordinates = new TiledMatrix(basis);
    toNegatedFit = new TiledMatrix(transpose(basis, -1));
    observedFit = new ObservedFit(transpose(basis, 1));
    gene = new double[basis[0].length];
    paddedCoordinates = Tiles.zeros(basis.length, capacity);
    coordinateBands = Tiles.bands(paddedCoordinates);
    coordinates = Arrays.copyOf(paddedCoordinates, basis.length);
  }

  /** A missing value gets the residual zero. */
  void removeFrom(Panel panel, int count, IncompleteGenes incomplete) {
    for (double[] coordinate : paddedCoordinates) {
      Arrays.fill(coordinate, 0);
    }
    toCoordinates.addProduct(panel.padded, count, coordinateBands);
    for (int g = 0; g < count; g++) {
      if (!Double.isFinite(coordinates[0][g])) {
        fitAlone(panel.columns, g);
        incomplete.accept(g, gene, observedFit);
      }
    }
    toNegatedFit.addProduct(paddedCoordinates, count, panel.bands);
  }

  private void fitAlone(double[][] columns, int g) {
    for (int j = 0; j < gene.length; j++) {
      gene[j] = columns[j][g];
    }
    observedFit.fit(gene);
    for (int j = 0; j < gene.length; j++) {
      columns[j][g] = Double.isNaN(gene[j]) ? 0 : gene[j];
    }
    for (double[] coordinate : paddedCoordinates) {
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
