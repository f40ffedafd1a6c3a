package org.tellipsoid.linalg;

/** A matrix M, laid out for computing MX band by band. X and MX come from {@link Tiles#zeros}. */
public final class TiledMatrix {
  private final double[][] transposed;

  /** For each band, the columns before its trailing zeros. */
  private final int[] terms;

  /** A short row stands for one that ends in zeros, which then cost nothing. */
  public TiledMatrix(double[][] rows) {
    terms = new int[Tiles.padded(rows.length) / Tiles.SIDE];
    int width = 0;
    for (int i = 0; i < rows.length; i++) {
      width = Math.max(width, rows[i].length);
      terms[i / Tiles.SIDE] = Tiles.padded(width);
    }
    transposed = Tiles.zeros(width, Tiles.padded(rows.length));
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        transposed[j][i] = rows[i][j];
      }
    }
  }

  public int bands() {
    return terms.length;
  }

  /** Adds band b of MX to target, for the first length columns of X. */
  public void addBandOfProduct(int b, double[][] x, int length, double[][] target) {
    Tiles.addProduct(target, transposed, b * Tiles.SIDE, x, terms[b], length);
  }

  /** Adds MX to the bands of target, for the first length columns of X. */
  public void addProduct(double[][] x, int length, double[][][] target) {
    for (int b = 0; b < bands(); b++) {
      addBandOfProduct(b, x, length, target[b]);
    }
  }
}
