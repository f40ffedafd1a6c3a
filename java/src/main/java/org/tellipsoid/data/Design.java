package org.tellipsoid.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The linear model fitted to every gene: one tested column and the columns adjusted for. */
public final class Design {
  private final double[] tested;
  private final List<double[]> nuisance;
  private final int[] strata;

  private Design(double[] tested, List<double[]> nuisance, int[] strata) {
    this.tested = tested;
    this.nuisance = nuisance;
    this.strata = strata;
  }

  /** Two groups, told apart by two codes. Effects are the higher code minus the lower. */
  public static Design twoGroups(int... codes) {
    int[] levels = Arrays.stream(codes).distinct().sorted().toArray();
    if (levels.length != 2) {
      throw new IllegalArgumentException(
          "Two groups need two codes, not " + Arrays.toString(levels) + ".");
    }
    return trait(indicator(codes, levels[1]));
  }

  /** The slope on a continuous trait, with an intercept. */
  public static Design trait(double... values) {
    double[] intercept = new double[values.length];
    Arrays.fill(intercept, 1);
    return testing(values).withCovariate(intercept);
  }

  /** One column of a design matrix, with no intercept. Add the others as covariates. */
  public static Design testing(double... column) {
    return new Design(checked(column, column.length), List.of(), new int[column.length]);
  }

  public Design withCovariate(double... column) {
    List<double[]> columns = new ArrayList<>(nuisance);
    columns.add(checked(column, samples()));
    return new Design(tested, columns, strata);
  }

  /**
   * Gives samples that share a code a level of their own, and permutes only within them. The design
   * must have an intercept, which stands for the first pair.
   */
  public Design withPairs(int... codes) {
    requireLength(codes.length, samples());
    List<double[]> columns = new ArrayList<>(nuisance);
    Arrays.stream(codes).distinct().skip(1).forEach(code -> columns.add(indicator(codes, code)));
    return new Design(tested, columns, codes.clone());
  }

  public int samples() {
    return tested.length;
  }

  /** A copy of the design matrix, column by column, with the tested column last. */
  public double[][] columns() {
    return IntStream.rangeClosed(0, nuisance.size())
        .mapToObj(k -> (k < nuisance.size() ? nuisance.get(k) : tested).clone())
        .toArray(double[][]::new);
  }

  /** The code of each sample's pair. Without pairs, all samples have the same code. */
  public int[] strata() {
    return strata.clone();
  }

  private static double[] indicator(int[] codes, int level) {
    return Arrays.stream(codes).mapToDouble(code -> code == level ? 1 : 0).toArray();
  }

  private static double[] checked(double[] column, int samples) {
    requireLength(column.length, samples);
    if (!Arrays.stream(column).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("A design column holds a missing or infinite value.");
    }
    return column.clone();
  }

  private static void requireLength(int length, int samples) {
    if (length != samples) {
      throw new IllegalArgumentException(
          "A design column has %d values for %d samples.".formatted(length, samples));
    }
  }
}
