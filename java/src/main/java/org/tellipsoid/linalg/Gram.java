package org.tellipsoid.linalg;

import java.util.Arrays;

/** Accumulates the lower triangle of Σ zzᵀ over vectors z. Not thread-safe. */
public final class Gram {
  /** Vectors applied in one visit to each row of the sum, which then stays in the cache. */
  private static final int BATCH = 32;

  private final double[][] lower;
  private final double[][] batch;
  private final double[] weights = new double[BATCH];
  private int pending;

  public Gram(int size) {
    lower = new double[size][];
    Arrays.setAll(lower, i -> new double[i + 1]);
    batch = new double[BATCH][size];
  }

  /** The next vector of the sum. The caller fills all of it before any other call. */
  public double[] nextVector() {
    if (pending == BATCH) {
      flush();
    }
    return batch[pending++];
  }

  /** Adds the sum so far to the lower triangle of total, and starts again from zero. */
  public void drainTo(double[][] total) {
    flush();
    for (int i = 0; i < lower.length; i++) {
      Kernels.addOne(total[i], 1, lower[i], i + 1);
      Arrays.fill(lower[i], 0);
    }
  }

  private void flush() {
    for (int i = 0; i < lower.length; i++) {
      for (int k = 0; k < pending; k++) {
        weights[k] = batch[k][i];
      }
      Kernels.addCombination(lower[i], weights, batch, pending, i + 1);
    }
    pending = 0;
  }
}
