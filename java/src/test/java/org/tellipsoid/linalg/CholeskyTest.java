package org.tellipsoid.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;

class CholeskyTest {
  @Test
  void solvesTheRidgedSystem() {
    // [4 2; 2 3] (1, -2) = (0, -4)
    Cholesky factor = Cholesky.of(new double[][] {{3}, {2, 2}}, 2, 1);
    assertArrayEquals(new double[] {1, -2}, factor.solve(new double[] {0, -4}), 1e-14);
  }

  @Test
  void growsARidgeThatRoundingHasSwallowed() {
    double[] x =
        Cholesky.of(new double[][] {{1e8}, {1e8, 1e8}}, 2, 1e-10).solve(new double[] {2e8, 2e8});
    assertEquals(2, x[0] + x[1], 1e-9);
  }

  @Test
  void refusesNaNAndIndefiniteMatrices() {
    assertThrows(
        ArithmeticException.class, () -> Cholesky.of(new double[][] {{Double.NaN}}, 1, 1e-10));
    assertThrows(
        ArithmeticException.class, () -> Cholesky.of(new double[][] {{1}, {2, 1}}, 2, 1e-10));
  }
}
