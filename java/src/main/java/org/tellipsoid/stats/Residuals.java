package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.linalg.Gram;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.parallel.Workers;

/**
 * Passes over the residuals of a matrix from a model. Residuals are recomputed block by block and
 * never stored, so a pass needs O(n²) memory for each thread.
 */
public final class Residuals {
  /** Sums are split into this many runs of blocks at most, whatever the number of threads. */
  private static final int RUNS = 64;

  private final ExpressionMatrix matrix;
  private final LinearModel model;
  private final Workers workers;
  private final Block[] blocks;
  private final Gram[] grams;
  private final int @Nullable [] order;

  public Residuals(ExpressionMatrix matrix, LinearModel model, Workers workers) {
    this(matrix, model, workers, new Block[workers.threads()], new Gram[workers.threads()], null);
    if (matrix.samples() != model.samples()) {
      throw new IllegalArgumentException(
          "The matrix has %d samples and the design %d. Is the matrix transposed?"
              .formatted(matrix.samples(), model.samples()));
    }
    Arrays.setAll(blocks, worker -> new Block(model, blockGenes()));
    Arrays.setAll(grams, worker -> new Gram(model.samples() + 1));
  }

  private Residuals(
      ExpressionMatrix matrix,
      LinearModel model,
      Workers workers,
      Block[] blocks,
      Gram[] grams,
      int @Nullable [] order) {
    this.matrix = matrix;
    this.model = model;
    this.workers = workers;
    this.blocks = blocks;
    this.grams = grams;
    this.order = order;
  }

  /** The same data with its samples permuted. It shares this object's buffers. */
  public Residuals permuted(int[] sampleOrder) {
    return new Residuals(matrix, model, workers, blocks, grams, sampleOrder);
  }

  public ExpressionMatrix matrix() {
    return matrix;
  }

  public LinearModel model() {
    return model;
  }

  public void forEach(Consumer<Block> action) {
    forEachUnfitted(block -> action.accept(residualized(block)));
  }

  /** Visits the values themselves, for the pass that records the fits. */
  void forEachUnfitted(Consumer<Block> action) {
    workers.forEach(blockCount(), (worker, index) -> action.accept(read(worker, index)));
  }

  /**
   * The lower triangle of Σ zzᵀ over the vectors that the action adds. Each has one entry per
   * sample and then a response, so the last row holds the right-hand side of a regression.
   */
  public double[][] gram(BiConsumer<Block, Gram> action) {
    double[][] total = new double[model.samples() + 1][];
    Arrays.setAll(total, i -> new double[i + 1]);
    sum(
        (block, worker) -> action.accept(block, grams[worker]),
        worker -> grams[worker].drainTo(total));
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

  /** Overwrites each gene's entry of products with rᵀw. */
  public void multiply(double[] w, double[] products) {
    forEach(block -> System.arraycopy(block.times(w), 0, products, block.first, block.count));
  }

  /** ‖Mr‖² for each gene. A short row of M stands for one that ends in zeros. */
  public double[] squaredLengths(double[][] rows) {
    return squaredLengths(rows, new double[0], new double[0]);
  }

  /** The same, also filling weighted with Σ weights[k] (Mr)ₖ² unless it is empty. */
  public double[] squaredLengths(double[][] rows, double[] weights, double[] weighted) {
    double[] lengths = new double[matrix.genes()];
    forEach(
        block -> {
          double[] plainSum = new double[block.count];
          double[] weightedSum = new double[block.count];
          for (int k = 0; k < rows.length; k++) {
            double[] squares = block.times(rows[k]);
            Kernels.multiply(squares, squares, block.count);
            Kernels.addOne(plainSum, 1, squares, block.count);
            if (weighted.length > 0) {
              Kernels.addOne(weightedSum, weights[k], squares, block.count);
            }
          }
          System.arraycopy(plainSum, 0, lengths, block.first, block.count);
          if (weighted.length > 0) {
            System.arraycopy(weightedSum, 0, weighted, block.first, block.count);
          }
        });
    return lengths;
  }

  /** Σ weights[i] rᵢ over the genes. The weight of an untested gene must be zero. */
  public double[] weightedSum(double[] weights) {
    int n = model.samples();
    double[] total = new double[n];
    double[][] partial = new double[workers.threads()][n];
    sum(
        (block, worker) -> {
          double[] local = block.scratch();
          System.arraycopy(weights, block.first, local, 0, block.count);
          for (int j = 0; j < n; j++) {
            partial[worker][j] += Kernels.dot(block.columns[j], local, block.count);
          }
        },
        worker -> {
          Kernels.addOne(total, 1, partial[worker], n);
          Arrays.fill(partial[worker], 0);
        });
    return total;
  }

  private void sum(ObjIntConsumer<Block> accumulate, IntConsumer merge) {
    int runLength = 1 + (blockCount() - 1) / RUNS;
    workers.forEachMergedInOrder(
        1 + (blockCount() - 1) / runLength,
        (worker, run) -> {
          for (int i = run * runLength; i < Math.min(blockCount(), (run + 1) * runLength); i++) {
            Workers.checkCancelled();
            accumulate.accept(residualized(read(worker, i)), worker);
          }
        },
        merge);
  }

  private Block read(int worker, int index) {
    Block block = blocks[worker];
    block.read(matrix, index * blockGenes());
    if (order != null) {
      block.permute(order);
    }
    return block;
  }

  private static Block residualized(Block block) {
    block.residualize((g, residuals, fit) -> {});
    return block;
  }

  /** Long enough for vector loops to pay, and small enough for a core's cache. */
  private int blockGenes() {
    return Math.min(matrix.genes(), model.samples() <= 128 ? 512 : 256);
  }

  private int blockCount() {
    return 1 + (matrix.genes() - 1) / blockGenes();
  }
}
