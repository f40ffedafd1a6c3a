package org.tellipsoid.linalg;

import static org.tellipsoid.linalg.Fused.multiplyAdd;

import java.util.Arrays;

/**
 * Matrix products in 3 × 3 tiles of weights, the largest that the JIT vectorises. A band is three
 * rows, and matrices are padded with zeros to whole bands.
 */
public final class Tiles {
  public static final int SIDE = 3;

  private static final int VECTOR_LENGTH = 8;
  private static final int HEADER_LENGTH = 2;

  private Tiles() {}

  /** The count, rounded up to whole bands. */
  public static int padded(int count) {
    return roundUp(count, SIDE);
  }

  /**
   * Whole bands of zeros, at least count × length. With its header a row fills whole vectors, so
   * that neighbours in memory are aligned alike and the JIT's loop aligns them all.
   */
  public static double[][] zeros(int count, int length) {
    return new double[padded(count)]
        [roundUp(length + HEADER_LENGTH, VECTOR_LENGTH) - HEADER_LENGTH];
  }

  public static void clear(double[][] rows) {
    for (double[] row : rows) {
      Arrays.fill(row, 0);
    }
  }

  /** A view of the rows, three at a time. */
  public static double[][][] bands(double[][] rows) {
    double[][][] bands = new double[rows.length / SIDE][][];
    Arrays.setAll(bands, b -> Arrays.copyOfRange(rows, b * SIDE, (b + 1) * SIDE));
    return bands;
  }

  /**
   * Adds Σ weights[k][first + b] rows[k][i], over k in [from, to), to band[b][i] for each i below
   * length. Both ends are multiples of three.
   */
  static void addProduct(
      double[][] band,
      double[][] weights,
      int first,
      double[][] rows,
      int from,
      int to,
      int length) {
    for (int k = from; k < to; k += SIDE) {
      addTile(band, weights, first, rows, k, length);
    }
  }

  /** As {@link #addProduct} and to the last bit, for a band that has only its first row. */
  static void addRowProduct(
      double[] target, double[][] weights, double[][] rows, int to, int length) {
    int k = 0;
    for (; k + 2 * SIDE <= to; k += 2 * SIDE) {
      addSix(target, weights, rows, k, length);
    }
    for (; k < to; k++) {
      double weight = weights[k][0];
      double[] row = rows[k];
      for (int i = 0; i < length; i++) {
        target[i] = multiplyAdd(weight, row[i], target[i]);
      }
    }
  }

  private static void addSix(double[] a, double[][] weights, double[][] rows, int k, int length) {
    double w0 = weights[k][0];
    double w1 = weights[k + 1][0];
    double w2 = weights[k + 2][0];
    double w3 = weights[k + 3][0];
    double w4 = weights[k + 4][0];
    double w5 = weights[k + 5][0];
    double[] r0 = rows[k];
    double[] r1 = rows[k + 1];
    double[] r2 = rows[k + 2];
    double[] r3 = rows[k + 3];
    double[] r4 = rows[k + 4];
    double[] r5 = rows[k + 5];
    for (int i = 0; i < length; i++) {
      double half = multiplyAdd(w2, r2[i], multiplyAdd(w1, r1[i], multiplyAdd(w0, r0[i], a[i])));
      a[i] = multiplyAdd(w5, r5[i], multiplyAdd(w4, r4[i], multiplyAdd(w3, r3[i], half)));
    }
  }

  /**
   * The JIT vectorises this only just: not if the weights are loaded row by row, and often not if
   * it is inlined. The assertions make it too long to inline, even while they are disabled.
   */
  private static void addTile(
      double[][] band, double[][] weights, int first, double[][] rows, int k, int length) {
    double[] a = band[0];
    double a0 = weights[k][first];
    double a1 = weights[k + 1][first];
    double a2 = weights[k + 2][first];
    double[] b = band[1];
    double b0 = weights[k][first + 1];
    double b1 = weights[k + 1][first + 1];
    double b2 = weights[k + 2][first + 1];
    double[] c = band[2];
    double c0 = weights[k][first + 2];
    double c1 = weights[k + 1][first + 2];
    double c2 = weights[k + 2][first + 2];
    double[] row0 = rows[k];
    double[] row1 = rows[k + 1];
    double[] row2 = rows[k + 2];
    assert length <= a.length && length <= b.length && length <= c.length;
    assert length <= row0.length && length <= row1.length && length <= row2.length;
    for (int i = 0; i < length; i++) {
      double x0 = row0[i];
      double x1 = row1[i];
      double x2 = row2[i];
      a[i] = multiplyAdd(a2, x2, multiplyAdd(a1, x1, multiplyAdd(a0, x0, a[i])));
      b[i] = multiplyAdd(b2, x2, multiplyAdd(b1, x1, multiplyAdd(b0, x0, b[i])));
      c[i] = multiplyAdd(c2, x2, multiplyAdd(c1, x1, multiplyAdd(c0, x0, c[i])));
    }
  }

  private static int roundUp(int count, int step) {
    return (count + step - 1) / step * step;
  }
}
