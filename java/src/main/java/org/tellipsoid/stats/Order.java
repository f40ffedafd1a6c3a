package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Values;

/** Stable orderings by absolute value, NaN last. A radix sort keeps the time linear in genes. */
public final class Order {
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private Order() {}

  public static int[] smallestFirst(Values values) {
    return sort(values, identity(values.size()), false);
  }

  /** Ties keep the order that they have in tieOrder. */
  public static int[] smallestFirst(Values values, int[] tieOrder) {
    return sort(values, tieOrder.clone(), false);
  }

  public static int[] largestFirst(Values values) {
    return sort(values, identity(values.size()), true);
  }

  /** Ties keep the order that they have in tieOrder. */
  public static int[] largestFirst(Values values, int[] tieOrder) {
    return sort(values, tieOrder.clone(), true);
  }

  private static int[] identity(int length) {
    int[] indexes = new int[length];
    Arrays.setAll(indexes, i -> i);
    return indexes;
  }

  private static int[] sort(Values values, int[] start, boolean descending) {
    long[] keys = new long[values.size()];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = key(values.get(i), descending);
    }
    int[] from = start;
    int[] to = new int[from.length];
    int[] offsets = new int[DIGITS + 1];
    for (int shift = 0; shift < Long.SIZE; shift += DIGIT_BITS) {
      sortByDigit(keys, shift, from, to, offsets);
      int[] sorted = to;
      to = from;
      from = sorted;
    }
    return from;
  }

  private static void sortByDigit(long[] keys, int shift, int[] from, int[] to, int[] offsets) {
    Arrays.fill(offsets, 0);
    for (long key : keys) {
      offsets[digit(key, shift) + 1]++;
    }
    for (int d = 0; d < DIGITS; d++) {
      offsets[d + 1] += offsets[d];
    }
    for (int index : from) {
      to[offsets[digit(keys[index], shift)]++] = index;
    }
  }

  /** Non-negative doubles sort as their bits do. */
  private static long key(double value, boolean descending) {
    long bits = Double.doubleToRawLongBits(Math.abs(value));
    return Double.isNaN(value) ? -1 : descending ? Long.MAX_VALUE - bits : bits;
  }

  private static int digit(long key, int shift) {
    return (int) (key >>> shift) & (DIGITS - 1);
  }
}
