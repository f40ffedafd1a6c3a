package org.tellipsoid.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.math3.util.MathArrays;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.Hypothesis;
import org.tellipsoid.parallel.Lazy;

/**
 * Rearrangements of the rows of the tested columns, within strata. Covariates stay with their
 * samples. A row's label is the first sample that has that row.
 *
 * <p>Permuting the residuals from the covariates would be wrong here. Those residuals share exact
 * linear constraints, from which the null genes predict every t, so the null comes out too narrow.
 */
public final class Permutations {
  /** Enumerating visits every arrangement, even those that only rename the groups. */
  private static final double MAX_VISITED = 1e7;

  private final double[][] tested;
  private final int[] observed;
  private final List<int[]> strata;

  /** The samples whose stratum has several labels. */
  private final int[] movable;

  private final int[] sides;
  private final LinearModel nullModel;
  private final Lazy<List<int[]>> labellings;
  private final int expectedCount;
  private final boolean exhaustive;

  /** All the others if there are no more than wanted; otherwise that many at random. */
  public Permutations(Design design, int wanted, long seed) {
    double[][] columns = design.columns();
    int adjusted = columns.length - design.testedCount();
    tested = Arrays.copyOfRange(columns, adjusted, columns.length);
    observed = Codes.ofRows(tested);
    strata = Codes.members(design.strata());
    sides = design.sides();
    movable =
        strata.stream()
            .filter(s -> groupSizes(s).size() > 1)
            .flatMapToInt(Arrays::stream)
            .toArray();
    nullModel =
        adjusted == 0
            ? LinearModel.empty(design.samples())
            : LinearModel.of(Arrays.copyOf(columns, adjusted));
    requireValid();
    int[] kinds = interchangeableLabels(nullModel.with(tested).orElseThrow());
    double logAll = strata.stream().mapToDouble(s -> logArrangements(s)).sum();
    double logRenamings =
        Codes.members(kinds).stream()
            .mapToDouble(kind -> CombinatoricsUtils.factorialLog(kind.length))
            .sum();
    double others = Math.rint(Math.exp(logAll - logRenamings)) - 1;
    exhaustive = others <= wanted && Math.exp(logAll) < MAX_VISITED;
    expectedCount = exhaustive ? (int) others : wanted;
    labellings =
        new Lazy<>(() -> exhaustive ? enumerate(kinds) : draw(wanted, new Well19937c(seed)));
  }

  /** The count, without listing the permutations. */
  public int expectedCount() {
    return expectedCount;
  }

  public int count() {
    return labellings.get().size();
  }

  /** Whether these are all the others that give a different analysis. */
  public boolean isExhaustive() {
    return exhaustive;
  }

  /** The columns to test in place of the observed ones. */
  public double[][] columns(int permutation) {
    return columns(labellings.get().get(permutation));
  }

  /** The test of those columns, in a model of its own, unless they coincide with the covariates. */
  public Optional<Contrast> contrast(int permutation) {
    Hypothesis hypothesis =
        Hypothesis.ofLast(tested.length, nullModel.rank() + tested.length)
            .withSides(sides(labellings.get().get(permutation)));
    return nullModel.with(columns(permutation)).map(model -> model.contrast(hypothesis));
  }

  /** A label takes along the side that it has in its stratum. */
  private int[] sides(int[] labels) {
    int[] moved = new int[sides.length];
    for (int[] stratum : sides.length == 0 ? List.<int[]>of() : strata) {
      Map<Integer, Integer> ofLabel = new HashMap<>();
      Arrays.stream(stratum)
          .filter(j -> sides[j] != 0)
          .forEach(j -> ofLabel.put(observed[j], sides[j]));
      Arrays.stream(stratum).forEach(j -> moved[j] = ofLabel.getOrDefault(labels[j], 0));
    }
    return moved;
  }

  private double[][] columns(int[] labels) {
    return Arrays.stream(tested)
        .map(column -> Arrays.stream(labels).mapToDouble(label -> column[label]).toArray())
        .toArray(double[][]::new);
  }

  private void requireValid() {
    if (!nullModel.hasMean()) {
      throw new IllegalArgumentException(
          "Permutations cannot test a mean against zero."
              + " Give the design an intercept, or use the adaptive method.");
    }
    // Permutations must be able to break every contrast, so none may lie between the strata.
    Span span = Codes.span(strata, observed.length);
    if (!Arrays.stream(tested).allMatch(column -> span.add(column) > 0)) {
      throw new IllegalArgumentException(
          "No permutation is valid for this test, because the samples that it compares also differ"
              + " in what is adjusted for, as in an interaction. Use the adaptive method, whose"
              + " p-values need no permutations, or rank without an FDR.");
    }
  }

  /** For each label, the first with which it can swap without changing the analysis. */
  private int[] interchangeableLabels(LinearModel model) {
    int[] kinds = MathArrays.natural(observed.length);
    int[] labels = Arrays.stream(movable).map(j -> observed[j]).distinct().toArray();
    if (labels.length <= tested.length + 1) {
      for (int b : labels) {
        kinds[b] = Arrays.stream(labels).filter(a -> canSwap(a, b, model)).findFirst().orElse(b);
      }
    }
    return kinds;
  }

  private boolean canSwap(int a, int b, LinearModel model) {
    int[] swapped = observed.clone();
    for (int j : movable) {
      swapped[j] = observed[j] == a ? b : observed[j] == b ? a : observed[j];
    }
    return strata.stream().allMatch(s -> groupSizes(s).equals(tally(s, swapped)))
        && Arrays.stream(columns(swapped)).allMatch(model::explains);
  }

  private Map<Integer, Long> groupSizes(int[] stratum) {
    return tally(stratum, observed);
  }

  private static Map<Integer, Long> tally(int[] stratum, int[] labels) {
    return Arrays.stream(stratum)
        .boxed()
        .collect(Collectors.groupingBy(j -> labels[j], Collectors.counting()));
  }

  private double logArrangements(int[] stratum) {
    return CombinatoricsUtils.factorialLog(stratum.length)
        - groupSizes(stratum).values().stream()
            .mapToDouble(size -> CombinatoricsUtils.factorialLog(size.intValue()))
            .sum();
  }

  private List<int[]> draw(int wanted, RandomGenerator random) {
    List<int[]> drawn = new ArrayList<>();
    while (drawn.size() < wanted) {
      int[] labels = new int[observed.length];
      for (int[] stratum : strata) {
        int[] shuffled = stratum.clone();
        MathArrays.shuffle(shuffled, random);
        for (int k = 0; k < stratum.length; k++) {
          labels[shuffled[k]] = observed[stratum[k]];
        }
      }
      drawn.add(labels);
    }
    return drawn;
  }

  /** Steps through the arrangements like an odometer, with one wheel for each stratum. */
  private List<int[]> enumerate(int[] kinds) {
    List<int[]> others = new ArrayList<>();
    int[] labels = observed.clone();
    int[] appearance = appearance(observed);
    for (int s = 0; s < strata.size(); ) {
      int[] stratum = strata.get(s);
      nextArrangement(labels, stratum);
      if (Arrays.stream(stratum).allMatch(j -> labels[j] == observed[j])) {
        s++;
      } else {
        s = 0;
        if (agreeWithinKinds(appearance(labels), appearance, kinds)) {
          others.add(labels.clone());
        }
      }
    }
    return others;
  }

  /** The labels that move, in the order in which they first appear. */
  private int[] appearance(int[] labels) {
    return Arrays.stream(movable).map(j -> labels[j]).distinct().toArray();
  }

  /** Of the arrangements that differ only by swaps, this picks the one in the observed order. */
  private static boolean agreeWithinKinds(int[] order, int[] observedOrder, int[] kinds) {
    return IntStream.of(order)
        .allMatch(
            label ->
                Arrays.equals(
                    IntStream.of(order).filter(a -> kinds[a] == label).toArray(),
                    IntStream.of(observedOrder).filter(a -> kinds[a] == label).toArray()));
  }

  /** The next arrangement of values[at[..]] in lexicographic order; the first follows the last. */
  private static void nextArrangement(int[] values, int[] at) {
    int pivot = at.length - 2;
    while (pivot >= 0 && values[at[pivot]] >= values[at[pivot + 1]]) {
      pivot--;
    }
    if (pivot >= 0) {
      int successor = at.length - 1;
      while (values[at[successor]] <= values[at[pivot]]) {
        successor--;
      }
      swap(values, at[pivot], at[successor]);
    }
    for (int low = pivot + 1, high = at.length - 1; low < high; low++, high--) {
      swap(values, at[low], at[high]);
    }
  }

  private static void swap(int[] values, int a, int b) {
    int held = values[a];
    values[a] = values[b];
    values[b] = held;
  }
}
