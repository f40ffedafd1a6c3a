package org.tellipsoid.linalg;

import java.util.Arrays;
import org.tellipsoid.parallel.Workers;

/**
 * A matrix M, laid out for computing MX a few bands at a time. X and MX come from {@link
 * Tiles#zeros}.
 */
public final class TiledMatrix {
  /** Bands that are best computed together. They share each stretch of X while it is cached. */
  public static final int GROUP = 8;

  /** The rows of X in such a stretch. */
  private static final int STRETCH = 48;

  private final int height;
  private final double[][] transposed;

  /** For each band, the columns before its trailing zeros. */
  private final int[] terms;

  /** A short row stands for one that ends in zeros, which then cost nothing. */
  public TiledMatrix(double[][] rows) {
    height = rows.length;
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

  private TiledMatrix(double[][] transposed, int height) {
    this.height = height;
    this.transposed = transposed;
    terms = new int[Tiles.padded(height) / Tiles.SIDE];
    Arrays.fill(terms, transposed.length);
  }

  /** A multiple of the matrix that has these columns, which may be short of its height. */
  public static TiledMatrix transposeOf(double[][] columns, int height, double factor) {
    double[][] transposed = Tiles.zeros(columns.length, Tiles.padded(height));
    for (int k = 0; k < columns.length; k++) {
      Kernels.addOne(transposed[k], factor, columns[k], columns[k].length);
    }
    return new TiledMatrix(transposed, height);
  }

  /** Mv for each vector v, which has an entry for each column. */
  public double[][] times(double[][] vectors) {
    return times(vectors, height);
  }

  /** The first entries of each Mv. The loops run along them, so that few vectors are no loss. */
  public double[][] times(double[][] vectors, int entries) {
    double[][] products = Tiles.zeros(vectors.length, entries);
    if (entries > 0) {
      new TiledMatrix(vectors).addProduct(transposed, entries, Tiles.bands(products));
    }
    double[][] results = new double[vectors.length][];
    Arrays.setAll(results, c -> Arrays.copyOf(products[c], entries));
    return results;
  }

  public int bands() {
    return terms.length;
  }

  /** Adds count bands of MX, from firstBand on, to the bands of target from its start. */
  public void addBands(int firstBand, int count, double[][] x, int length, double[][][] target) {
    for (int from = 0; from < terms[firstBand + count - 1]; from += STRETCH) {
      for (int b = 0; b < count; b++) {
        int to = Math.min(from + STRETCH, terms[firstBand + b]);
        Tiles.addProduct(target[b], transposed, (firstBand + b) * Tiles.SIDE, x, from, to, length);
      }
    }
  }

  /** Adds MX to the bands of target, for the first length columns of X. */
  public void addProduct(double[][] x, int length, double[][][] target) {
    if (height == 1) {
      Tiles.addRowProduct(target[0][0], transposed, x, terms[0], length);
      return;
    }
    for (int b = 0; b < bands(); b += GROUP) {
      Workers.checkCancelled();
      int count = Math.min(GROUP, bands() - b);
      addBands(b, count, x, length, Arrays.copyOfRange(target, b, b + count));
    }
  }
}
