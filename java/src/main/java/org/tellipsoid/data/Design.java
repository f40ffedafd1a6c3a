package org.tellipsoid.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The linear model fitted to every gene: the columns adjusted for, then those tested. One tested
 * column gives a signed statistic, and several give a joint test. Instances are immutable.
 */
public final class Design {
  private static final int[] NONE = {};

  private final List<double[]> tested;
  private final List<double[]> adjusted;

  // Each has a code for every sample, or is empty.
  private final int[] pairs;
  private final int[] strata;
  private final int[] blocks;
  private final int[] sides;

  private Design(
      List<double[]> tested,
      List<double[]> adjusted,
      int[] pairs,
      int[] strata,
      int[] blocks,
      int[] sides) {
    this.tested = tested;
    this.adjusted = adjusted;
    this.pairs = pairs;
    this.strata = strata;
    this.blocks = blocks;
    this.sides = sides;
  }

  private Design(List<double[]> tested, List<double[]> adjusted) {
    this(tested, adjusted, NONE, NONE, NONE, tested.size() == 1 ? sidesOf(tested.get(0)) : NONE);
  }

  static Design of(ContrastBasis basis) {
    return new Design(basis.tested, basis.adjusted);
  }

  /** Two groups, told apart by two codes. Effects are the higher code minus the lower. */
  public static Design twoGroups(int... codes) {
    int[] levels = levels(codes);
    if (levels.length != 2) {
      throw new IllegalArgumentException(
          "Two groups need two codes, not " + Arrays.toString(levels) + ".");
    }
    return groups(codes);
  }

  /** Any difference between the groups that the codes tell apart. */
  public static Design groups(int... codes) {
    int[] levels = levels(codes);
    if (levels.length < 2) {
      throw new IllegalArgumentException(
          "Groups need at least two codes, not " + Arrays.toString(levels) + ".");
    }
    double[][] others = indicators(codes, Arrays.stream(levels).skip(1)).toArray(double[][]::new);
    return testingJointly(others).withIntercept();
  }

  /** One group minus another. The other groups add to the residuals, and keep their labels. */
  public static Design groupContrast(int[] codes, int group, int reference) {
    int[] levels = levels(codes);
    int[] others = Arrays.stream(levels).filter(c -> c != group && c != reference).toArray();
    if (others.length != levels.length - 2) {
      throw new IllegalArgumentException(
          "Compare two of the codes %s, not %d and %d."
              .formatted(Arrays.toString(levels), group, reference));
    }
    return trait(indicator(codes, group))
        .adjustingFor(indicators(codes, Arrays.stream(others)), NONE)
        .withStrata(Arrays.stream(codes).map(c -> c == group ? reference : c).toArray())
        .withSides(
            Arrays.stream(codes).map(c -> c == group ? 1 : c == reference ? -1 : 0).toArray());
  }

  /** The slope on a continuous trait, with an intercept. */
  public static Design trait(double... values) {
    return testing(values).withIntercept();
  }

  /** One column of a design matrix, with no intercept. Add the others as covariates. */
  public static Design testing(double... column) {
    return testingJointly(column);
  }

  /** Columns of a design matrix together, with no intercept. Add the others as covariates. */
  public static Design testingJointly(double[]... columns) {
    return new Design(checkedColumns(columns), List.of());
  }

  /**
   * Contrasts of the coefficients of a design matrix, as in limma. Several give a joint test, to
   * which one that follows from the others adds nothing.
   *
   * @param columns the whole design matrix, column by column
   * @param contrasts for each contrast, a weight for each column
   */
  public static Design contrasts(double[][] columns, double[]... contrasts) {
    Design design = Model.of(columns).testing(Hypothesis.of(contrasts));
    return new Design(design.tested, design.adjusted)
        .withStrata(Cells.ofEqualRows(design.adjusted, design.samples()));
  }

  public Design withCovariate(double... column) {
    return adjustingFor(Stream.of(checked(column, samples())), pairs);
  }

  /**
   * Gives samples that share a code a level of their own, and permutes only within them. The design
   * must have an intercept, which stands for the first pair.
   */
  public Design withPairs(int... codes) {
    return adjustingFor(pairColumns(codes), checked(codes));
  }

  /**
   * Names the units that were sampled independently, such as donors. If the variation within blocks
   * can estimate what is tested, they are fixed effects, in place of the covariates that they
   * absorb, and permutations stay within them. Otherwise the blocks' means are analysed.
   */
  public Design withBlocks(int... codes) {
    return new Design(tested, adjusted, pairs, strata, checked(codes), sides);
  }

  /** Says which samples are exchangeable, in place of the design's own rule. No fit changes. */
  public Design withStrata(int... codes) {
    return new Design(tested, adjusted, pairs, checked(codes), blocks, sides);
  }

  /**
   * Names the two groups that are compared: -1 or 1 for their samples, and 0 for the others. A gene
   * is not tested if missing values leave either with fewer than two. No codes mean no such rule.
   * By default the groups are the values of the tested column, if it has two.
   */
  public Design withSides(int... codes) {
    int[] given = codes.length == 0 ? NONE : Hypothesis.checkedSides(checked(codes));
    return new Design(tested, adjusted, pairs, strata, blocks, given);
  }

  public int samples() {
    return tested.get(0).length;
  }

  /** The number of tested columns, q. */
  public int testedCount() {
    return tested.size();
  }

  /** A copy of the design matrix without the blocks, column by column, the tested columns last. */
  public double[][] columns() {
    return Stream.concat(adjusted.stream(), tested.stream())
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  /**
   * A code for each sample. Permutations stay among the samples that share one, and so within pairs
   * and strata. Without strata, a joint test stays within the categories that it adjusts for.
   */
  public int[] strata() {
    if (strata.length == 0 && tested.size() == 1) {
      return pairs.length == 0 ? new int[samples()] : pairs.clone();
    }
    int[] cells = strata.length == 0 ? Cells.ofCategories(adjusted, samples()) : strata;
    return pairs.length == 0 ? cells.clone() : Cells.crossing(cells, pairs);
  }

  /** The code of each sample's block, or an empty array. */
  public int[] blocks() {
    return blocks.clone();
  }

  /** Each sample's side, or an empty array. */
  public int[] sides() {
    return sides.clone();
  }

  static Stream<double[]> pairColumns(int[] codes) {
    return indicators(codes, Arrays.stream(codes).distinct().skip(1));
  }

  private static int[] sidesOf(double[] column) {
    double low = Arrays.stream(column).min().orElse(0);
    double high = Arrays.stream(column).max().orElse(0);
    boolean hasTwoValues = low < high && Arrays.stream(column).allMatch(x -> x == low || x == high);
    return hasTwoValues ? Arrays.stream(column).mapToInt(x -> x == low ? -1 : 1).toArray() : NONE;
  }

  private Design withIntercept() {
    return withCovariate(indicator(new int[samples()], 0));
  }

  private Design adjustingFor(Stream<double[]> more, int[] pairCodes) {
    List<double[]> columns = Stream.concat(adjusted.stream(), more).toList();
    return new Design(tested, columns, pairCodes, strata, blocks, sides);
  }

  private static int[] levels(int[] codes) {
    return Arrays.stream(codes).distinct().sorted().toArray();
  }

  private static Stream<double[]> indicators(int[] codes, IntStream levels) {
    return levels.mapToObj(level -> indicator(codes, level));
  }

  private static double[] indicator(int[] codes, int level) {
    return Arrays.stream(codes).mapToDouble(code -> code == level ? 1 : 0).toArray();
  }

  static List<double[]> checkedColumns(double[][] columns) {
    if (columns.length == 0) {
      throw new IllegalArgumentException("A design needs at least one column.");
    }
    return Arrays.stream(columns).map(column -> checked(column, columns[0].length)).toList();
  }

  private int[] checked(int[] codes) {
    requireLength(codes.length, samples());
    return codes.clone();
  }

  private static double[] checked(double[] column, int samples) {
    requireLength(column.length, samples);
    if (!Arrays.stream(column).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("A design column holds a missing or infinite value.");
    }
    return column.clone();
  }

  static void requireLength(int length, int samples) {
    if (length != samples) {
      throw new IllegalArgumentException(
          "A design column has %d values for %d samples.".formatted(length, samples));
    }
  }
}
