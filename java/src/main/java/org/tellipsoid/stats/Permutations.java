package org.tellipsoid.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.apache.commons.math3.util.MathArrays;
import org.tellipsoid.data.Design;

/**
 * Rearrangements of the tested column, within pairs. Covariates stay with their samples.
 *
 * <p>Permuting the residuals from the covariates would be wrong here. Those residuals share exact
 * linear constraints, from which the null genes predict every t, so the null comes out too narrow.
 *
 * @param labellings columns to test in place of the observed one
 * @param exhaustive whether these are all the others that give a different analysis
 */
public record Permutations(List<double[]> labellings, boolean exhaustive) {
  /** All the others if there are no more than wanted; otherwise that many at random. */
  public static Permutations of(Design design, int wanted, long seed) {
    List<int[]> strata = strata(design);
    double[][] columns = design.columns();
    double[] observed = columns[columns.length - 1];
    boolean mirrored = isMirrored(strata, observed);
    double logDistinct = logArrangements(strata, observed) - (mirrored ? Math.log(2) : 0);
    if (Math.rint(Math.exp(logDistinct)) - 1 <= wanted) {
      return new Permutations(enumerate(strata, observed, mirrored), true);
    }
    RandomGenerator random = new Well19937c(seed);
    List<double[]> labellings = new ArrayList<>();
    while (labellings.size() < wanted) {
      labellings.add(draw(strata, observed, random));
    }
    return new Permutations(labellings, false);
  }

  private static List<int[]> strata(Design design) {
    int[] codes = design.strata();
    return Arrays.stream(codes)
        .distinct()
        .mapToObj(code -> IntStream.range(0, codes.length).filter(j -> codes[j] == code).toArray())
        .toList();
  }

  /** Whether swapping the two groups whole is a permutation. It would only change signs. */
  private static boolean isMirrored(List<int[]> strata, double[] labels) {
    return Arrays.stream(labels).distinct().count() == 2
        && strata.stream()
            .map(stratum -> groupSizes(stratum, labels))
            .allMatch(sizes -> sizes.size() == 2 && sizes.stream().distinct().count() == 1);
  }

  private static Collection<Integer> groupSizes(int[] stratum, double[] labels) {
    Map<Double, Integer> sizes = new TreeMap<>();
    Arrays.stream(stratum).forEach(j -> sizes.merge(labels[j], 1, Integer::sum));
    return sizes.values();
  }

  private static double logArrangements(List<int[]> strata, double[] labels) {
    double log = 0;
    for (int[] stratum : strata) {
      log += CombinatoricsUtils.factorialLog(stratum.length);
      for (int size : groupSizes(stratum, labels)) {
        log -= CombinatoricsUtils.factorialLog(size);
      }
    }
    return log;
  }

  private static double[] draw(List<int[]> strata, double[] observed, RandomGenerator random) {
    double[] labels = new double[observed.length];
    for (int[] stratum : strata) {
      int[] shuffled = stratum.clone();
      MathArrays.shuffle(shuffled, random);
      for (int k = 0; k < stratum.length; k++) {
        labels[shuffled[k]] = observed[stratum[k]];
      }
    }
    return labels;
  }

  /** Steps through the arrangements like an odometer, with one wheel for each stratum. */
  private static List<double[]> enumerate(List<int[]> strata, double[] observed, boolean mirrored) {
    List<double[]> labellings = new ArrayList<>();
    double[] labels = observed.clone();
    for (int s = 0; s < strata.size(); ) {
      int[] stratum = strata.get(s);
      nextArrangement(labels, stratum);
      if (Arrays.stream(stratum).allMatch(j -> labels[j] == observed[j])) {
        s++;
      } else {
        s = 0;
        if (!mirrored || labels[0] == observed[0]) {
          labellings.add(labels.clone());
        }
      }
    }
    return labellings;
  }

  /** The next arrangement of values[at[..]] in lexicographic order; the first follows the last. */
  private static void nextArrangement(double[] values, int[] at) {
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

  private static void swap(double[] values, int a, int b) {
    double held = values[a];
    values[a] = values[b];
    values[b] = held;
  }
}
