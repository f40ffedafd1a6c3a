package org.tellipsoid.linalg;

import java.util.Arrays;
import org.tellipsoid.parallel.Workers;

/**
 * Householder's reduction T = QᵀAQ of a symmetric matrix. It works from the last row up, so that
 * every vector starts at index 0, as {@link Kernels} need.
 */
final class Tridiagonal {
  /** The rows of one task. They, and not the threads, fix the order of each sum. */
  private static final int ROWS_PER_TASK = 192;

  /** Reflections that are applied together, as two matrix products. */
  private static final int BATCH = 48;

  final double[] diagonal;

  /** Entry i lies between those of the diagonal at i and i + 1. */
  final double[] offDiagonal;

  private final int size;
  private final Workers workers;

  /** Row i starts as A's. Its first i entries end as the u of the reflection I − uuᵀ. */
  private final double[][] rows;

  Tridiagonal(double[][] lower, Workers workers) {
    this.workers = workers;
    size = lower.length;
    rows = new double[size][];
    Arrays.setAll(rows, i -> Arrays.copyOf(lower[i], i + 1));
    diagonal = new double[size];
    offDiagonal = new double[size];

    // A step's update A − uwᵀ − wuᵀ is put off until the next step reads each row.
    var pending = new Update(new double[size], new double[size]);
    for (int i = size - 1; i >= 0; i--) {
      pending.applyTo(rows[i], i);
      diagonal[i] = rows[i][i];
      if (i > 0) {
        double[] u = rows[i];
        offDiagonal[i - 1] = toReflection(u, i);
        double[] w = updateAndMultiply(pending, u, i);
        Kernels.addOne(w, -Kernels.dot(w, u, i) / 2, u, i);
        pending = new Update(u, w);
      }
    }
  }

  /** Qᵀ, as {@link Strips}. */
  double[][][] transposedBasis() {
    double[][][] strips = new double[Strips.count(size)][][];
    Arrays.setAll(strips, s -> Strips.diagonal(s, size, 1));
    for (int last = size - 1; last > 1; last -= BATCH) {
      var batch = new Batch(last);
      workers.forEach(
          strips.length, (worker, s) -> batch.applyTo(strips[s], Strips.width(s, size)));
    }
    return strips;
  }

  /**
   * Overwrites the first length entries of x with the u that reflects them onto the last one, and
   * returns what that becomes.
   */
  private static double toReflection(double[] x, int length) {
    double last = x[length - 1];
    double largest = 0;
    for (int j = 0; j < length - 1; j++) {
      largest = Math.max(largest, Math.abs(x[j]));
    }
    if (largest < Double.MIN_NORMAL) {
      Arrays.fill(x, 0, length, 0);
      return last;
    }
    double unit = Math.max(largest, Math.abs(last));
    Kernels.scale(x, 1 / unit, length);
    double norm = Math.copySign(Math.sqrt(Kernels.dot(x, x, length)), last);
    x[length - 1] += norm;
    Kernels.scale(x, 1 / Math.sqrt(norm * x[length - 1]), length);
    return -norm * unit;
  }

  /** Brings the leading block of this length up to date, and returns its product with u. */
  private double[] updateAndMultiply(Update pending, double[] u, int length) {
    double[][] parts = new double[1 + (length - 1) / ROWS_PER_TASK][];
    workers.forEach(
        parts.length,
        (worker, task) -> {
          int end = length - task * ROWS_PER_TASK;
          double[] part = new double[end];
          for (int i = Math.max(0, end - ROWS_PER_TASK); i < end; i++) {
            pending.applyTo(rows[i], i);
            part[i] = Kernels.dot(rows[i], u, i + 1);
            Kernels.addOne(part, u[i], rows[i], i);
          }
          parts[task] = part;
        });
    for (int task = 1; task < parts.length; task++) {
      Kernels.addOne(parts[0], 1, parts[task], parts[task].length);
    }
    return parts[0];
  }

  private static final class Update {
    private final double[] u;
    private final double[] w;

    Update(double[] u, double[] w) {
      this.u = u;
      this.w = w;
    }

    void applyTo(double[] row, int i) {
      Kernels.addOne(row, -u[i], w, i + 1);
      Kernels.addOne(row, -w[i], u, i + 1);
    }
  }

  /**
   * The reflections of the last row and those above it. In turn they add Σ uₖcₖᵀ to a matrix X,
   * where cₖ = −(Xᵀuₖ + Σ uₖᵀuⱼ cⱼ) over j below k.
   */
  private final class Batch {
    private final int length;
    private final double[][] vectors;
    private final double[][] overlaps;
    private final TiledMatrix tiled;

    Batch(int last) {
      length = Tiles.padded(last);
      vectors = new double[Tiles.padded(Math.min(BATCH, last))][length];
      overlaps = new double[vectors.length][];
      for (int k = 0; k < vectors.length; k++) {
        if (k < last) {
          System.arraycopy(rows[last - k], 0, vectors[k], 0, last - k);
        }
        overlaps[k] = Kernels.dots(Arrays.copyOf(vectors, k), vectors[k], length);
      }
      tiled = new TiledMatrix(vectors);
    }

    void applyTo(double[][] strip, int width) {
      double[][] c = Tiles.zeros(vectors.length, width);
      tiled.addProduct(strip, width, Tiles.bands(c));
      for (int k = 0; k < c.length; k++) {
        Kernels.addCombination(c[k], overlaps[k], c, k, width);
        Kernels.scale(c[k], -1, width);
      }
      double[][][] bands = Tiles.bands(strip);
      for (int i = 0; i < length; i += Tiles.SIDE) {
        Tiles.addProduct(bands[i / Tiles.SIDE], vectors, i, c, 0, c.length, width);
      }
    }
  }
}
