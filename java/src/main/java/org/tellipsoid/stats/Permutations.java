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
 * Orders of the samples, other than the observed one, that stay within pairs.
 *
 * @param orders position j of an order names the sample that takes design row j
 * @param exhaustive whether these are all the orders that give a different analysis
 */
public record Permutations(List<int[]> orders, boolean exhaustive) {
  /** All the distinct orders if there are no more than wanted; otherwise that many at random. */
  public static Permutations of(Design design, int wanted, long seed) {
    List<int[]> strata = strata(design);
    int[] kinds = rowKinds(design);
    boolean mirrored = isMirrored(design, strata, kinds);
    double logDistinct = logArrangements(strata, kinds) - (mirrored ? Math.log(2) : 0);
    if (Math.rint(Math.exp(logDistinct)) - 1 <= wanted) {
      return new Permutations(enumerate(strata, kinds, mirrored), true);
    }
    RandomGenerator random = new Well19937c(seed);
    List<int[]> orders = new ArrayList<>();
    while (orders.size() < wanted) {
      orders.add(draw(strata, kinds.length, random));
    }
    return new Permutations(orders, false);
  }

  private static List<int[]> strata(Design design) {
    int[] codes = design.strata();
    return Arrays.stream(codes)
        .distinct()
        .mapToObj(code -> IntStream.range(0, codes.length).filter(j -> codes[j] == code).toArray())
        .toList();
  }

  /** Samples with equal design rows are of one kind; exchanging them changes nothing. */
  private static int[] rowKinds(Design design) {
    double[][] columns = design.columns();
    Map<double[], Integer> kindOfRow = new TreeMap<>(Arrays::compare);
    int[] kinds = new int[design.samples()];
    for (int j = 0; j < kinds.length; j++) {
      int sample = j;
      double[] row = Arrays.stream(columns).mapToDouble(column -> column[sample]).toArray();
      kinds[j] = kindOfRow.computeIfAbsent(row, key -> sample);
    }
    return kinds;
  }

  /** Whether swapping the two groups whole is a permutation that only changes signs. */
  private static boolean isMirrored(Design design, List<int[]> strata, int[] kinds) {
    double[][] columns = design.columns();
    return columns.length == strata.size() + 1
        && Arrays.stream(columns[columns.length - 1]).distinct().count() == 2
        && strata.stream()
            .map(stratum -> kindSizes(stratum, kinds))
            .allMatch(sizes -> sizes.size() == 2 && sizes.stream().distinct().count() == 1);
  }

  private static Collection<Integer> kindSizes(int[] stratum, int[] kinds) {
    Map<Integer, Integer> sizes = new TreeMap<>();
    Arrays.stream(stratum).forEach(j -> sizes.merge(kinds[j], 1, Integer::sum));
    return sizes.values();
  }

  private static double logArrangements(List<int[]> strata, int[] kinds) {
    double log = 0;
    for (int[] stratum : strata) {
      log += CombinatoricsUtils.factorialLog(stratum.length);
      for (int size : kindSizes(stratum, kinds)) {
        log -= CombinatoricsUtils.factorialLog(size);
      }
    }
    return log;
  }

  private static int[] draw(List<int[]> strata, int samples, RandomGenerator random) {
    int[] order = new int[samples];
    for (int[] stratum : strata) {
      int[] shuffled = stratum.clone();
      MathArrays.shuffle(shuffled, random);
      for (int k = 0; k < stratum.length; k++) {
        order[stratum[k]] = shuffled[k];
      }
    }
    return order;
  }

  /** Steps through the ways to deal the kinds to the samples, like an odometer over the strata. */
  private static List<int[]> enumerate(List<int[]> strata, int[] kinds, boolean mirrored) {
    List<int[]> orders = new ArrayList<>();
    int[] dealt = kinds.clone();
    for (int s = 0; s < strata.size(); ) {
      int[] stratum = strata.get(s);
      nextArrangement(dealt, stratum);
      if (Arrays.stream(stratum).allMatch(j -> dealt[j] == kinds[j])) {
        s++;
      } else {
        s = 0;
        if (!mirrored || dealt[0] == kinds[0]) {
          orders.add(orderOf(dealt, kinds));
        }
      }
    }
    return orders;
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

  private static int[] orderOf(int[] dealt, int[] kinds) {
    int[] samples = Order.smallestFirst(Arrays.stream(dealt).asDoubleStream().toArray());
    int[] positions = Order.smallestFirst(Arrays.stream(kinds).asDoubleStream().toArray());
    int[] order = new int[kinds.length];
    for (int k = 0; k < order.length; k++) {
      order[positions[k]] = samples[k];
    }
    return order;
  }
}
