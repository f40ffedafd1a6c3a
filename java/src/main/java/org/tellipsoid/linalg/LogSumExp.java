package org.tellipsoid.linalg;

/**
 * log Σ exp(x), to an absolute error of 1e-12.
 *
 * <p>The JIT does not vectorise {@code Math.exp}, so this uses exp(x) = exp(x / 1024)¹⁰²⁴ with a
 * Taylor series, in loops short enough to vectorise.
 */
public final class LogSumExp {
  /** A billion terms this far below the largest add less than its rounding error. */
  private static final double NEGLIGIBLE = -58;

  private LogSumExp() {}

  /** Overwrites the terms, of which the largest must be finite. */
  public static double of(double[] terms) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double term : terms) {
      if (term > largest) {
        largest = term;
      }
    }
    for (int i = 0; i < terms.length; i++) {
      terms[i] = Math.max(terms[i] - largest, NEGLIGIBLE) * (1.0 / 1024);
    }
    exponentiateSmall(terms);
    raiseTo512(terms);
    // The dot product is the last squaring.
    return largest + Math.log(Kernels.dot(terms, terms, terms.length));
  }

  private static void exponentiateSmall(double[] values) {
    for (int i = 0; i < values.length; i++) {
      double x = values[i];
      double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720));
      values[i] = 1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * tail)));
    }
  }

  private static void raiseTo512(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = eighthPower(eighthPower(eighthPower(values[i])));
    }
  }

  private static double eighthPower(double x) {
    double fourth = (x * x) * (x * x);
    return fourth * fourth;
  }
}
