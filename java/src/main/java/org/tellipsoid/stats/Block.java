package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.linalg.TiledMatrix;
import org.tellipsoid.linalg.Tiles;
import org.tellipsoid.parallel.Workers;

/** One thread's view of consecutive genes, with its working space. */
public final class Block {
  /** The matrix row of the block's first gene. */
  public int first;

  public int count;

  private final double[][] productBand;
  private final double[] scratch;
  private Panel panel = new Panel(0, 0);
  private LinearModel model;
  Projection projection;

  Block(LinearModel model, int capacity) {
    this.model = model;
    productBand = Tiles.zeros(Tiles.SIDE, capacity);
    scratch = new double[capacity];
    projection = new Projection(model.basis, capacity);
  }

  void moveTo(Panel storage, int firstGene, int genes, LinearModel fitted) {
    if (!fitted.equals(model)) {
      model = fitted;
      projection = new Projection(model.basis, scratch.length);
    }
    panel = storage;
    first = firstGene;
    count = genes;
  }

  /** Entry [j][g] belongs to sample j and gene first + g. It is not to be changed. */
  public double[][] columns() {
    return panel.columns;
  }

  /** Replaces values by their residuals, with zero for a missing one, and leaves residuals be. */
  void residualize(Projection.IncompleteGenes incomplete) {
    if (!panel.holdsResiduals) {
      projection.removeFrom(panel, count, incomplete);
      panel.holdsResiduals = true;
    }
  }

  /** A zeroed value per gene, valid until the scratch array is next used. */
  public double[] scratch() {
    Arrays.fill(scratch, 0);
    return scratch;
  }

  /** Each gene's product with weights for the first samples, in the scratch array. */
  public double[] times(double[] weights) {
    double[] product = scratch();
    Kernels.addCombination(product, weights, columns(), weights.length, count);
    return product;
  }

  /** Each gene's sum of squares, in the scratch array. */
  double[] squaredLengths() {
    double[] sums = scratch();
    double[] ones = {1, 1, 1};
    for (double[][] band : panel.bands) {
      Kernels.addSquares(sums, ones, 0, band, count);
    }
    return sums;
  }

  /** Hands over each band of the matrix's product with the genes, and the band's first row. */
  void forEachProduct(TiledMatrix matrix, ObjIntConsumer<double[][]> action) {
    for (int b = 0; b < matrix.bands(); b++) {
      Workers.checkCancelled();
      for (double[] row : productBand) {
        Arrays.fill(row, 0);
      }
      matrix.addBandOfProduct(b, panel.padded, count, productBand);
      action.accept(productBand, b * Tiles.SIDE);
    }
  }

  /** Brings the block into the cache. Reading it gene by gene would wait on memory at each step. */
  void prefetch() {
    squaredLengths();
  }

  /** Copies gene first + g, times a factor, to the start of target. */
  public void copyGene(int g, double factor, double[] target) {
    double[][] columns = columns();
    for (int j = 0; j < columns.length; j++) {
      target[j] = factor * columns[j][g];
    }
  }
}
