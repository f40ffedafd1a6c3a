package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.linalg.Gram;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.linalg.TiledMatrix;
import org.tellipsoid.linalg.Tiles;
import org.tellipsoid.parallel.PerWorker;
import org.tellipsoid.parallel.Workers;

/** Passes over the residuals of a matrix from a model. Each needs O(n²) memory for each thread. */
public final class Residuals {
  /** Sums are split into this many runs of blocks at most, whatever the number of threads. */
  private static final int RUNS = 32;

  /** A gene's weight, given its product with a vector. It is asked once for each gene. */
  @FunctionalInterface
  interface Weighting {
    double weight(int gene, double product);
  }

  private final ExpressionMatrix matrix;
  private final LinearModel model;
  private final Workers workers;
  private final Blocks blocks;
  private final PerWorker<Gram> grams;

  public Residuals(ExpressionMatrix matrix, LinearModel model, Workers workers) {
    this(
        new Blocks(matrix, model, workers),
        workers,
        new PerWorker<>(workers, () -> new Gram(model.samples() + 1)));
    if (matrix.samples() != model.samples()) {
      throw new IllegalArgumentException(
          "The matrix has %d samples and the design %d. Is the matrix transposed?"
              .formatted(matrix.samples(), model.samples()));
    }
  }

  private Residuals(Blocks blocks, Workers workers, PerWorker<Gram> grams) {
    matrix = blocks.matrix;
    model = blocks.model;
    this.workers = workers;
    this.blocks = blocks;
    this.grams = grams;
  }

  /** The residuals of the same data from another model. They share this object's buffers. */
  public Residuals from(LinearModel other) {
    return new Residuals(new Blocks(blocks, other), workers, grams);
  }

  public ExpressionMatrix matrix() {
    return matrix;
  }

  public LinearModel model() {
    return model;
  }

  public void forEach(Consumer<Block> action) {
    forEachAsItIs(block -> action.accept(residualized(block)));
  }

  /** Visits the values themselves. */
  void forEachUnfitted(Consumer<Block> action) {
    workers.forEach(blocks.count(), (worker, i) -> action.accept(blocks.values(worker, i)));
  }

  /**
   * The lower triangle of Σ zzᵀ over the vectors that the action adds. Each has one entry per
   * sample and then a response, so the last row holds the right-hand side of a regression.
   */
  public double[][] gram(BiConsumer<Block, Gram> action) {
    double[][] total = new double[model.samples() + 1][];
    Arrays.setAll(total, i -> new double[i + 1]);
    sum(
        (block, worker) -> {
          residualized(block).prefetch();
          action.accept(block, grams.get(worker));
        },
        worker -> grams.get(worker).drainTo(total));
    return total;
  }

  /** The Gram matrix of r / scale, then the response, over the genes whose scale is not NaN. */
  public double[][] scaledGram(double[] scales, IntToDoubleFunction response) {
    return gram(
        (block, sum) -> {
          for (int g = 0; g < block.count; g++) {
            int gene = block.first + g;
            if (!Double.isNaN(scales[gene])) {
              double[] z = sum.nextVector();
              block.copyGene(g, 1 / scales[gene], z);
              z[model.samples()] = response.applyAsDouble(gene);
            }
          }
        });
  }

  /** rᵀw for each gene. */
  public double[] times(double[] w) {
    double[] residualOfW = model.residual(w);
    double[] products = new double[matrix.genes()];
    forEachAsItIs(
        block ->
            System.arraycopy(times(block, residualOfW), 0, products, block.first, block.count));
    return products;
  }

  /** ‖Mr‖² for each gene. A short row of M stands for one that ends in zeros. */
  public double[] squaredLengths(double[][] rows) {
    double[] ones = new double[rows.length];
    Arrays.fill(ones, 1);
    return squaredLengths(rows, new double[][] {ones})[0];
  }

  /** For each weighting w, Σ w[k] (Mr)ₖ² for each gene. */
  public double[][] squaredLengths(double[][] rows, double[][] weightings) {
    var tiled = new TiledMatrix(rows);
    double[][] padded = new double[weightings.length][];
    Arrays.setAll(padded, w -> Arrays.copyOf(weightings[w], Tiles.padded(rows.length)));
    double[][] lengths = new double[weightings.length][matrix.genes()];
    forEach(
        block -> {
          double[][] sums = new double[weightings.length][block.count];
          block.forEachProduct(
              tiled,
              (band, first) -> {
                for (int w = 0; w < sums.length; w++) {
                  Kernels.addSquares(sums[w], padded[w], first, band, block.count);
                }
              });
          for (int w = 0; w < sums.length; w++) {
            System.arraycopy(sums[w], 0, lengths[w], block.first, block.count);
          }
        });
    return lengths;
  }

  /** Σ weight(i, rᵢᵀw) rᵢ over the genes, in one pass. An untested gene must get weight zero. */
  double[] reweightedSum(double[] w, Weighting weighting) {
    int n = model.samples();
    double[] residualOfW = model.residual(w);
    double[] total = new double[n];
    var partial = new PerWorker<>(workers, () -> new double[n]);
    sum(
        (block, worker) -> {
          double[] weights = times(block, residualOfW);
          for (int g = 0; g < block.count; g++) {
            weights[g] = weighting.weight(block.first + g, weights[g]);
          }
          double[] sums = Kernels.dots(block.columns(), weights, block.count);
          Kernels.addOne(partial.get(worker), 1, sums, n);
        },
        worker -> {
          Kernels.addOne(total, 1, partial.get(worker), n);
          Arrays.fill(partial.get(worker), 0);
        });
    return model.residual(total);
  }

  /**
   * For a complete gene x, rᵀw is x times the residual of w. So only a block with missing values
   * needs residuals of its own, and it has them afterwards.
   */
  private static double[] times(Block block, double[] residualOfW) {
    double[] product = block.times(residualOfW);
    boolean hasNaN = Double.isNaN(Kernels.dot(product, product, block.count));
    return hasNaN ? residualized(block).times(residualOfW) : product;
  }

  private void forEachAsItIs(Consumer<Block> action) {
    workers.forEach(
        blocks.count(), (worker, i) -> action.accept(blocks.valuesOrResiduals(worker, i)));
  }

  private void sum(ObjIntConsumer<Block> accumulate, IntConsumer merge) {
    int count = blocks.count();
    int runLength = 1 + (count - 1) / RUNS;
    workers.forEachMergedInOrder(
        1 + (count - 1) / runLength,
        (worker, run) -> {
          for (int i = run * runLength; i < Math.min(count, (run + 1) * runLength); i++) {
            Workers.checkCancelled();
            accumulate.accept(blocks.valuesOrResiduals(worker, i), worker);
          }
        },
        merge);
  }

  private static Block residualized(Block block) {
    block.residualize((g, residuals, fit) -> {});
    return block;
  }
}
