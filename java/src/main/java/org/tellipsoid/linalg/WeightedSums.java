package org.tellipsoid.linalg;

import static org.tellipsoid.linalg.Fused.multiplyAdd;

import java.util.Arrays;

/**
 * Accumulates several weighted sums of the same vectors. Each adds its terms one by one, so it
 * rounds alike however many sums there are. Not thread-safe.
 */
public final class WeightedSums {
  /** With more sums than this, turning the vectors for the tiles pays. */
  private static final int MAX_UNTILED = 3;

  /** Vectors that are turned at once. */
  private static final int STRETCH = 48;

  private static final int CHAINS = 6;

  private final int count;
  private final int size;
  private final double[][] sums;
  private final double[][][] bands;
  private final double[][] turnedVectors;
  private final double[][] turnedWeights;

  /** This many sums of vectors of this size. */
  public WeightedSums(int count, int size) {
    this.count = count;
    this.size = size;
    sums = Tiles.zeros(count, size);
    bands = Tiles.bands(sums);
    int turned = count > MAX_UNTILED ? STRETCH : 0;
    turnedVectors = Tiles.zeros(turned, size);
    turnedWeights = Tiles.zeros(turned, sums.length);
  }

  /** Adds Σ weights[c][g] entries[j][g], over g below terms, to entry j of sum c. */
  public void add(double[][] weights, double[][] entries, int terms) {
    if (count <= MAX_UNTILED) {
      for (int c = 0; c < count; c++) {
        for (int j = 0; j < size; j += CHAINS) {
          addChains(sums[c], weights[c], entries, j, terms);
        }
      }
      return;
    }
    for (int first = 0; first < terms; first += STRETCH) {
      int length = Math.min(STRETCH, terms - first);
      turn(entries, size, first, length, turnedVectors);
      turn(weights, count, first, length, turnedWeights);
      for (int b = 0; b < bands.length; b++) {
        Tiles.addProduct(
            bands[b], turnedWeights, b * Tiles.SIDE, turnedVectors, 0, Tiles.padded(length), size);
      }
    }
  }

  /** Adds the sums so far to the totals, and starts again from zero. */
  public void drainTo(double[][] totals) {
    for (int c = 0; c < count; c++) {
      Kernels.addOne(totals[c], 1, sums[c], size);
    }
    Tiles.clear(sums);
  }

  private static void turn(double[][] rows, int height, int first, int length, double[][] target) {
    for (int g = 0; g < length; g++) {
      double[] column = target[g];
      for (int j = 0; j < height; j++) {
        column[j] = rows[j][first + g];
      }
    }
    for (int g = length; g < Tiles.padded(length); g++) {
      Arrays.fill(target[g], 0);
    }
  }

  /** Several entries at once let the processor overlap the additions. The last may be repeated. */
  private void addChains(double[] sum, double[] weights, double[][] entries, int j, int terms) {
    int[] at = new int[CHAINS];
    for (int k = 0; k < CHAINS; k++) {
      at[k] = Math.min(j + k, size - 1);
    }
    double[] r0 = entries[at[0]];
    double[] r1 = entries[at[1]];
    double[] r2 = entries[at[2]];
    double[] r3 = entries[at[3]];
    double[] r4 = entries[at[4]];
    double[] r5 = entries[at[5]];
    double s0 = sum[at[0]];
    double s1 = sum[at[1]];
    double s2 = sum[at[2]];
    double s3 = sum[at[3]];
    double s4 = sum[at[4]];
    double s5 = sum[at[5]];
    for (int g = 0; g < terms; g++) {
      double weight = weights[g];
      s0 = multiplyAdd(weight, r0[g], s0);
      s1 = multiplyAdd(weight, r1[g], s1);
      s2 = multiplyAdd(weight, r2[g], s2);
      s3 = multiplyAdd(weight, r3[g], s3);
      s4 = multiplyAdd(weight, r4[g], s4);
      s5 = multiplyAdd(weight, r5[g], s5);
    }
    sum[at[0]] = s0;
    sum[at[1]] = s1;
    sum[at[2]] = s2;
    sum[at[3]] = s3;
    sum[at[4]] = s4;
    sum[at[5]] = s5;
  }
}
