package org.tellipsoid.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Classes of samples, given as a code for each sample or as the members of each class. */
final class Codes {
  private Codes() {}

  /** For each sample, the first that has the same row. */
  static int[] ofRows(double[][] columns) {
    Map<List<Double>, Integer> firsts = new HashMap<>();
    int[] codes = new int[columns[0].length];
    // Adding zero turns -0.0 into 0.0.
    Arrays.setAll(
        codes,
        j -> firsts.computeIfAbsent(Arrays.stream(columns).map(x -> x[j] + 0.0).toList(), r -> j));
    return codes;
  }

  /** The samples that have each code, in the order in which the codes first appear. */
  static List<int[]> members(int[] codes) {
    return Arrays.stream(codes)
        .distinct()
        .mapToObj(code -> IntStream.range(0, codes.length).filter(j -> codes[j] == code).toArray())
        .toList();
  }

  static boolean isUniform(int[] codes, int[] members) {
    return Arrays.stream(members).allMatch(j -> codes[j] == codes[members[0]]);
  }

  /** The span of the classes' indicators. */
  static Span span(List<int[]> classes, int samples) {
    var span = new Span();
    for (int[] members : classes) {
      double[] indicator = new double[samples];
      Arrays.stream(members).forEach(j -> indicator[j] = 1);
      span.add(indicator);
    }
    return span;
  }
}
