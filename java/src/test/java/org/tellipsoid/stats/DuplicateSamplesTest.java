package org.tellipsoid.stats;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.tellipsoid.data.ExpressionMatrix;

class DuplicateSamplesTest {
  @Test
  void needsEqualityInEveryGene() {
    double[][] rows = new double[200][];
    Arrays.setAll(rows, i -> new double[] {i, i, i, i, i});
    rows[0] = new double[] {1, 2, 1, 1, 2};
    rows[100] = new double[] {Double.NaN, 0, Double.NaN, Double.NaN, 0};
    rows[199][3] = -1;
    assertArrayEquals(
        new int[] {0, 1, 0, 3, 1}, DuplicateSamples.firstEqual(ExpressionMatrix.ofRows(rows)));
  }
}
