package org.tellipsoid.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.MatrixUtils;

class WeightedSumsTest {
  @Property
  void isTheProductAndRoundsAlikeInAnyBatch(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 9) int count,
      @ForAll @IntRange(min = 1, max = 20) int size,
      @ForAll @IntRange(min = 1, max = 110) int terms) {
    var random = new Random(seed);
    double[][] weights = new double[count][];
    double[][] entries = new double[size][];
    Arrays.setAll(weights, c -> random.doubles(terms).toArray());
    Arrays.setAll(entries, j -> random.doubles(terms).toArray());
    double[][] together = addedTwice(weights, entries);
    for (int c = 0; c < count; c++) {
      double[] expected =
          MatrixUtils.createRealMatrix(entries).scalarMultiply(2).operate(weights[c]);
      assertArrayEquals(expected, together[c], 1e-11);
      assertArrayEquals(addedTwice(new double[][] {weights[c]}, entries)[0], together[c]);
    }
  }

  private static double[][] addedTwice(double[][] weights, double[][] entries) {
    var sums = new WeightedSums(weights.length, entries.length);
    sums.add(weights, entries, weights[0].length);
    sums.add(weights, entries, weights[0].length);
    double[][] totals = new double[weights.length][entries.length];
    sums.drainTo(totals);
    return totals;
  }
}
