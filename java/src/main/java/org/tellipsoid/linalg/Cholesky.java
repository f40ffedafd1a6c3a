package org.tellipsoid.linalg;

import static org.tellipsoid.linalg.Strips.WIDTH;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tellipsoid.parallel.Workers;

/**
 * The factor L of A + ridge I = LLᵀ, for a positive semi-definite A. Both Lᵀ and L⁻¹ solve a system
 * LX = B, so one forward substitution in {@link Tiles} finds either, a strip at a time.
 */
public final class Cholesky {
  private static final int MAX_ATTEMPTS = 8;

  /** The rows of a strip that are used together, while they are cached. */
  private static final int STRETCH = 48;

  private final int size;

  /** Lᵀ as {@link Strips} that end at the diagonal, padded with the identity to whole bands. */
  private final double[][][] transposed;

  /** The lower triangle of L. */
  private final double[][] factor;

  private Cholesky(double[][] lower, int size, double ridge) {
    this.size = size;
    transposed = new double[Strips.count(size)][][];
    factor = new double[size][];
    for (int s = 0; s < transposed.length; s++) {
      int first = s * WIDTH;
      double[][] strip = Tiles.zeros(first + width(s), width(s));
      for (int i = first; i < strip.length; i++) {
        for (int j = 0; j < i && i < size; j++) {
          strip[j][i - first] = -lower[i][j];
        }
        strip[i][i - first] = i < size ? -(lower[i][i] + ridge) : -1;
      }
      transposed[s] = strip;
      substitute(strip, width(s), 0);
      for (int j = 0; j < Strips.width(s, size); j++) {
        factor[first + j] = column(strip, j, first + j + 1);
      }
    }
  }

  /**
   * Factors the leading size × size block of a matrix given by its lower triangle. If A is singular
   * and its rounding error exceeds the ridge, the ridge grows tenfold until the factor is sound.
   */
  public static Cholesky of(double[][] lower, int size, double ridge) {
    double added = ridge;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      var cholesky = new Cholesky(lower, size, added);
      if (cholesky.hasSoundPivots(added)) {
        return cholesky;
      }
      added *= 10;
    }
    throw new ArithmeticException("The matrix is not positive semi-definite.");
  }

  /** Solves (A + ridge I) x = b, reading the first size entries of b. */
  public double[] solve(double[] b) {
    double[] x = Arrays.copyOf(b, size);
    for (int i = 0; i < size; i++) {
      x[i] = (x[i] - Kernels.dot(factor[i], x, i)) / factor[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] /= factor[i][i];
      Kernels.addOne(x, -x[i], factor[i], i);
    }
    return x;
  }

  /** The lower triangle of L⁻¹, which whitens vectors whose covariance is A. */
  public double[][] inverseFactor() {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> new double[i + 1]);
    for (int s = 0; s < transposed.length; s++) {
      int first = s * WIDTH;
      double[][] strip = Strips.diagonal(s, size, -1);
      substitute(strip, Strips.width(s, size), first);
      for (int i = first; i < size; i++) {
        System.arraycopy(strip[i], 0, rows[i], first, Math.min(WIDTH, i + 1 - first));
      }
    }
    return rows;
  }

  /** In exact arithmetic no squared pivot is below the ridge. */
  private boolean hasSoundPivots(double ridge) {
    return IntStream.range(0, size)
        .mapToDouble(i -> factor[i][i])
        .allMatch(pivot -> Double.isFinite(pivot) && pivot > 0 && pivot * pivot >= ridge / 2);
  }

  private int width(int strip) {
    return Strips.width(strip, Tiles.padded(size));
  }

  /** Overwrites a strip of −B, which is zero above firstRow, with that of L⁻¹B. */
  private void substitute(double[][] strip, int width, int firstRow) {
    double[][][] bands = Tiles.bands(strip);
    for (int first = firstRow; first < strip.length; first += WIDTH) {
      Workers.checkCancelled();
      double[][] weights = transposed[first / WIDTH];
      for (int from = firstRow; from < first; from += STRETCH) {
        for (int i = first; i < weights.length; i += Tiles.SIDE) {
          double[][] band = bands[i / Tiles.SIDE];
          Tiles.addProduct(band, weights, i - first, strip, from, from + STRETCH, width);
        }
      }
      for (int i = first; i < weights.length; i += Tiles.SIDE) {
        Tiles.addProduct(bands[i / Tiles.SIDE], weights, i - first, strip, first, i, width);
        finishBand(strip, width, i);
      }
    }
  }

  /** Solves three rows, to which all the rows above them have been added. */
  private void finishBand(double[][] strip, int width, int firstRow) {
    double[][] weights = transposed[firstRow / WIDTH];
    for (int i = firstRow; i < firstRow + Tiles.SIDE; i++) {
      for (int k = firstRow; k < i; k++) {
        Kernels.addOne(strip[i], weights[k][i % WIDTH], strip[k], width);
      }
      // Where the strip is that of Lᵀ itself, the diagonal still holds the pivot's negated square.
      double diagonal = weights[i][i % WIDTH];
      Kernels.scale(strip[i], -1 / (strip == weights ? Math.sqrt(-diagonal) : diagonal), width);
    }
  }

  private static double[] column(double[][] strip, int j, int length) {
    double[] column = new double[length];
    Arrays.setAll(column, i -> strip[i][j]);
    return column;
  }
}
