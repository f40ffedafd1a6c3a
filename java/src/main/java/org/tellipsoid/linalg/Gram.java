package org.tellipsoid.linalg;

import java.util.Arrays;

/** Accumulates the lower triangle of Σ zzᵀ over vectors z. Not thread-safe. */
public final class Gram {
  /** Vectors applied in one visit to each row of the sum, which then stays in the cache. */
  private static final int BATCH = 36;

  private final int size;

  /** Rows are updated two at a time, so their number and their lengths are rounded up to even. */
  private final double[][] lower;

  private final double[][] batch;
  private final double[] evenWeights = new double[BATCH];
  private final double[] oddWeights = new double[BATCH];
  private int pending;

  public Gram(int size) {
    this.size = size;
    lower = new double[size + size % 2][];
    Arrays.setAll(lower, i -> new double[i + 2 - i % 2]);
    batch = new double[BATCH][lower.length];
  }

  /** The next vector of the sum. The caller fills its first size entries before any other call. */
  public double[] nextVector() {
    if (pending == BATCH) {
      flush();
    }
    return batch[pending++];
  }

  /** Adds the sum so far to the lower triangle of total, and starts again from zero. */
  public void drainTo(double[][] total) {
    flush();
    for (int i = 0; i < size; i++) {
      Kernels.addOne(total[i], 1, lower[i], i + 1);
      Arrays.fill(lower[i], 0);
    }
  }

  private void flush() {
    for (int i = 0; i < lower.length; i += 2) {
      for (int k = 0; k < pending; k++) {
        evenWeights[k] = batch[k][i];
        oddWeights[k] = batch[k][i + 1];
      }
      Kernels.addCombinations(
          lower[i], evenWeights, lower[i + 1], oddWeights, batch, pending, i + 2);
    }
    pending = 0;
  }
}
