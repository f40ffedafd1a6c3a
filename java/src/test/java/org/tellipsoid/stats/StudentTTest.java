package org.tellipsoid.stats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class StudentTTest {
  private static final double[] T = {0, 0.01, 1, -2.9, 3, 3.1, 12};

  /** Each row is df, then 2 * pt(-abs(T), df) in R 4.2.2. */
  private static final double[][] EXPECTED = {
    {
      1,
      1,
      0.993634014470184,
      0.5,
      0.211395622639652,
      0.204832764699133,
      0.198652184398237,
      0.0529293521191797
    },
    {
      2.5,
      1,
      0.992763994357908,
      0.404061027278274,
      0.0778216076964953,
      0.0725760955490318,
      0.0677883783249203,
      0.00283621503007832
    },
    {
      9,
      1,
      0.992239445536325,
      0.343436396137914,
      0.0175953735086317,
      0.0149563639104142,
      0.012722455978202,
      7.69988622298564e-07
    },
    {
      104.3,
      1,
      0.992040389879684,
      0.319624887658416,
      0.00455111821807979,
      0.00337701697850335,
      0.0024884293368737,
      2.30485390188234e-21
    },
    {
      1e+06,
      1,
      0.992021289365548,
      0.317310749833578,
      0.00373170782054417,
      0.00269986254142179,
      0.00193526015132408,
      3.57168512476506e-33
    },
  };

  @Test
  void agreesWithROnBothSidesOfTheSeriesRange() {
    for (double[] row : EXPECTED) {
      var distribution = new StudentT(row[0]);
      for (int k = 0; k < T.length; k++) {
        assertEquals(1, distribution.twoSidedP(T[k]) / row[k + 1], 1e-9, row[0] + " df, " + T[k]);
      }
    }
  }
}
