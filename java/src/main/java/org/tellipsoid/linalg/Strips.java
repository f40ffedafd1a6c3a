package org.tellipsoid.linalg;

/**
 * A square matrix cut into strips of columns. An operation on rows then runs strip by strip, each
 * of which fits the cache and is independent of the others. Entry [s][i][j] of such a matrix is
 * that of row i and column s × WIDTH + j.
 */
final class Strips {
  /** Whole bands, and long enough for the JIT's vector loops. */
  static final int WIDTH = 240;

  private Strips() {}

  static int count(int size) {
    return (size + WIDTH - 1) / WIDTH;
  }

  static int width(int strip, int size) {
    return Math.min(WIDTH, size - strip * WIDTH);
  }

  /** One strip of a multiple of the identity. */
  static double[][] diagonal(int strip, int size, double value) {
    double[][] rows = Tiles.zeros(size, width(strip, size));
    for (int j = 0; j < width(strip, size); j++) {
      rows[strip * WIDTH + j][j] = value;
    }
    return rows;
  }
}
