package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;

/** The paper's Observations on the covariance of two genes' t, by Monte Carlo. */
class ObservationsTest {
  private static final int DRAWS = 40_000;

  /** Four standard errors of 0.006, and 0.016 since the Observations are approximations. */
  private static final double TOLERANCE = 0.04;

  @Test
  void twoNullGenesCovaryAsTheyCorrelate() {
    assertEquals(0.6 * inflation(50), covarianceOfT(20, 30, 0.6, 0.6, 0), TOLERANCE);
  }

  @Test
  void eachGroupsCorrelationIsWeightedByTheOtherGroupsSize() {
    double expected = (45 * 0.7 + 15 * -0.2) / 60 * inflation(60);
    assertEquals(expected, covarianceOfT(15, 45, 0.7, -0.2, 0.5), TOLERANCE);
  }

  @Test
  void equalGroupsAverageTheirCorrelations() {
    assertEquals((0.7 + 0.1) / 2 * inflation(50), covarianceOfT(25, 25, 0.7, 0.1, 0.5), TOLERANCE);
  }

  private static double inflation(int samples) {
    return (samples - 2.0) / (samples - 4);
  }

  /** Each draw is a null gene and a partner, which is shifted in the second group. */
  private static double covarianceOfT(int n1, int n2, double rho1, double rho2, double shift) {
    var random = new Random(1);
    int[] groups = IntStream.range(0, n1 + n2).map(j -> j < n1 ? 0 : 1).toArray();
    double[][] rows = new double[2 * DRAWS][n1 + n2];
    for (int draw = 0; draw < DRAWS; draw++) {
      for (int j = 0; j < groups.length; j++) {
        double rho = j < n1 ? rho1 : rho2;
        rows[draw][j] = random.nextGaussian();
        rows[DRAWS + draw][j] =
            rho * rows[draw][j]
                + Math.sqrt(1 - rho * rho) * random.nextGaussian()
                + shift * groups[j];
      }
    }
    double[] t = new Study(rows, groups).ranking().t();
    return new Covariance()
        .covariance(Arrays.copyOf(t, DRAWS), Arrays.copyOfRange(t, DRAWS, 2 * DRAWS));
  }
}
