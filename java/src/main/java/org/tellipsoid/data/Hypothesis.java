package org.tellipsoid.data;

import java.util.Arrays;
import java.util.List;

/**
 * What is tested in a {@link Model}: that weighted sums of its coefficients are zero. Instances are
 * immutable.
 */
public final class Hypothesis {
  private static final int[] NONE = {};

  private final List<double[]> contrasts;
  private final int[] strata;
  private final int[] sides;

  private Hypothesis(List<double[]> contrasts, int[] strata, int[] sides) {
    this.contrasts = contrasts;
    this.strata = strata;
    this.sides = sides;
  }

  /**
   * One contrast gives a signed statistic, whose effect is the weighted sum. Several give a joint
   * test, to which one that follows from the others adds nothing.
   *
   * @param contrasts for each contrast, a weight for each column of the model
   */
  public static Hypothesis of(double[]... contrasts) {
    return new Hypothesis(ContrastBasis.independent(contrasts), NONE, NONE);
  }

  /** Some of a model's last coefficients. */
  public static Hypothesis ofLast(int tested, int columns) {
    if (tested < 1 || tested > columns) {
      throw new IllegalArgumentException(
          "A design of %d columns has no %d to test.".formatted(columns, tested));
    }
    double[][] contrasts = new double[tested][columns];
    for (int k = 0; k < tested; k++) {
      contrasts[k][columns - tested + k] = 1;
    }
    return new Hypothesis(List.of(contrasts), NONE, NONE);
  }

  /** As {@link Design#withStrata}. No codes leave it to the design's own rule. */
  public Hypothesis withStrata(int... codes) {
    return new Hypothesis(contrasts, codes.clone(), sides);
  }

  /** As {@link Design#withSides}. By default a hypothesis names no groups. */
  public Hypothesis withSides(int... codes) {
    return new Hypothesis(contrasts, strata, checkedSides(codes));
  }

  /** The number of independent contrasts, q. */
  public int testedCount() {
    return contrasts.size();
  }

  /** A copy of the weights of the independent contrasts. */
  public double[][] contrasts() {
    return contrasts.stream().map(double[]::clone).toArray(double[][]::new);
  }

  /** Each sample's side, or an empty array. */
  public int[] sides() {
    return sides.clone();
  }

  int[] strata() {
    return strata.clone();
  }

  static int[] checkedSides(int[] codes) {
    if (Arrays.stream(codes).anyMatch(code -> code < -1 || code > 1)) {
      throw new IllegalArgumentException("A sample's side must be -1, 0 or 1.");
    }
    return codes.clone();
  }
}
