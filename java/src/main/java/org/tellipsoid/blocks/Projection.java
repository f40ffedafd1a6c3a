package org.tellipsoid.blocks;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.tellipsoid.linalg.Tiles;
import org.tellipsoid.model.LinearModel;
import org.tellipsoid.model.ObservedFit;
import org.tellipsoid.parallel.Workers;

/** Replaces a block of genes by its residuals from an orthonormal basis. Not thread-safe. */
final class Projection {
  private final LinearModel model;
  private final double[] gene;
  private final double[][] paddedCoordinates;
  private final double[][][] coordinateBands;

  /** Entry [k][g] is gene g's coordinate on basis vector k, and zero if the gene is incomplete. */
  final double[][] coordinates;

  Projection(LinearModel model, int capacity) {
    this.model = model;
    gene = new double[model.samples()];
    paddedCoordinates = Tiles.zeros(model.rank(), capacity);
    coordinateBands = Tiles.bands(paddedCoordinates);
    coordinates = Arrays.copyOf(paddedCoordinates, model.rank());
  }

  /** A missing value gets the residual zero. */
  void removeFrom(Panel panel, int count, ObjIntConsumer<ObservedFit> incomplete) {
    if (coordinates.length == 0) {
      return;
    }
    Tiles.clear(paddedCoordinates);
    model.toCoordinates.addProduct(panel.padded, count, coordinateBands);
    for (int g = 0; g < count; g++) {
      if (!Double.isFinite(coordinates[0][g])) {
        Workers.checkCancelled();
        incomplete.accept(fitAlone(panel.columns, g), g);
      }
    }
    model.toNegatedFit.addProduct(paddedCoordinates, count, panel.bands);
  }

  private ObservedFit fitAlone(double[][] columns, int g) {
    for (int j = 0; j < gene.length; j++) {
      gene[j] = columns[j][g];
    }
    var fit = new ObservedFit(model, gene);
    for (int j = 0; j < gene.length; j++) {
      columns[j][g] = gene[j];
    }
    for (double[] coordinate : paddedCoordinates) {
      coordinate[g] = 0;
    }
    return fit;
  }
}
