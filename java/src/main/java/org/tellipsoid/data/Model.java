package org.tellipsoid.data;

import java.util.List;
import java.util.stream.Stream;

/**
 * The linear model fitted to every gene, which knows nothing of what is tested. Any number of
 * {@link Hypothesis hypotheses} can share one. Instances are immutable.
 */
public final class Model {
  private final List<double[]> columns;

  /** A code for every sample, or empty. */
  private final int[] pairs;

  private Model(List<double[]> columns, int[] pairs) {
    this.columns = columns;
    this.pairs = pairs;
  }

  /** A design matrix of full rank, column by column. No intercept is added. */
  public static Model of(double[]... columns) {
    return new Model(Design.checkedColumns(columns), new int[0]);
  }

  /** As {@link Design#withPairs}. Hypotheses give the pairs no weights. */
  public Model withPairs(int... codes) {
    Design.requireLength(codes.length, samples());
    return new Model(columns, codes.clone());
  }

  public int samples() {
    return columns.get(0).length;
  }

  /** A copy of the design matrix, column by column, those for the pairs last. */
  public double[][] columns() {
    return Stream.concat(columns.stream().map(double[]::clone), Design.pairColumns(pairs))
        .toArray(double[][]::new);
  }

  /** Throws unless the hypothesis has a weight for each column, and its codes fit the samples. */
  public void check(Hypothesis hypothesis) {
    int weights = hypothesis.contrasts()[0].length;
    if (weights != columns.size()) {
      throw new IllegalArgumentException(
          "A contrast needs a weight for each of %d columns, and has %d."
              .formatted(columns.size(), weights));
    }
    for (int[] codes : List.of(hypothesis.strata(), hypothesis.sides())) {
      if (codes.length > 0) {
        Design.requireLength(codes.length, samples());
      }
    }
  }

  /** The design that tests this hypothesis alone. */
  public Design testing(Hypothesis hypothesis) {
    check(hypothesis);
    Design design = Design.of(new ContrastBasis(columns, hypothesis.contrasts()));
    design = pairs.length == 0 ? design : design.withPairs(pairs);
    int[] strata = hypothesis.strata();
    return (strata.length == 0 ? design : design.withStrata(strata)).withSides(hypothesis.sides());
  }
}
