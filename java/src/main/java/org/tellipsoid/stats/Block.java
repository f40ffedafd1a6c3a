package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.parallel.Workers;

/**
 * One thread's buffer for consecutive genes. Values are stored sample by sample, so that the inner
 * loops run along genes and vectorise.
 */
public final class Block {
  /** Entry [j][g] belongs to sample j and gene first + g. A pass may overwrite it. */
  public final double[][] columns;

  /** The matrix row of the block's first gene. */
  public int first;

  public int count;

  private final double[] scratch;
  private LinearModel model;
  Projection projection;

  Block(LinearModel model, int capacity) {
    this.model = model;
    columns = new double[model.samples()][capacity];
    scratch = new double[capacity];
    projection = new Projection(model.basis, capacity);
  }

  void read(ExpressionMatrix matrix, int firstGene, LinearModel fitted) {
    if (!fitted.equals(model)) {
      model = fitted;
      projection = new Projection(model.basis, scratch.length);
    }
    first = firstGene;
    count = Math.min(scratch.length, matrix.genes() - first);
    matrix.read(first, count, columns);
  }

  /** Replaces the values by their residuals, with zero for a missing one. */
  void residualize(Projection.IncompleteGenes incomplete) {
    projection.removeFrom(
        columns,
        count,
        (g, residuals, fit) -> {
          incomplete.accept(g, residuals, fit);
          for (int j = 0; j < residuals.length; j++) {
            if (Double.isNaN(residuals[j])) {
              columns[j][g] = 0;
            }
          }
        });
  }

  /** A zeroed value per gene, valid until the next call of this or of {@link #times}. */
  public double[] scratch() {
    Arrays.fill(scratch, 0);
    return scratch;
  }

  /** Each gene's product with weights for the first samples, in the scratch array. */
  public double[] times(double[] weights) {
    double[] product = scratch();
    Kernels.addCombination(product, weights, columns, weights.length, count);
    return product;
  }

  /** The sum of the genes, given a weight for each row of the matrix. */
  double[] weightedSum(double[] weights) {
    System.arraycopy(weights, first, scratch, 0, count);
    return Kernels.dots(columns, scratch, count);
  }

  /** Hands over each row's product with the genes. No row is longer than the next. */
  void forEachProduct(double[][] rows, ObjIntConsumer<double[]> action) {
    double[] second = new double[count];
    int k = 0;
    for (; k + 1 < rows.length; k += 2) {
      Workers.checkCancelled();
      double[] product = scratch();
      Arrays.fill(second, 0);
      int shared = rows[k].length;
      Kernels.addCombinations(product, rows[k], second, rows[k + 1], columns, shared, count);
      for (int j = shared; j < rows[k + 1].length; j++) {
        Kernels.addOne(second, rows[k + 1][j], columns[j], count);
      }
      action.accept(product, k);
      action.accept(second, k + 1);
    }
    if (k < rows.length) {
      action.accept(times(rows[k]), k);
    }
  }

  /** Copies gene first + g, times a factor, to the start of target. */
  public void copyGene(int g, double factor, double[] target) {
    for (int j = 0; j < columns.length; j++) {
      target[j] = factor * columns[j][g];
    }
  }
}
