package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.parallel.Workers;

/** Finds samples that are equal in every gene. */
public final class DuplicateSamples {
  private static final int GENES_PER_READ = 64;

  private DuplicateSamples() {}

  /** For each sample, the first that equals it. Reading stops once all are known to differ. */
  public static int[] firstEqual(ExpressionMatrix matrix) {
    int n = matrix.samples();
    int[] firstEqual = new int[n];
    // A sample's key is a stretch of its genes, then its class so far.
    double[][] keys = new double[n][GENES_PER_READ + 1];
    Map<double[], Integer> classes = new TreeMap<>(Arrays::compare);
    for (int first = 0; first < matrix.genes() && classes.size() < n; first += GENES_PER_READ) {
      Workers.checkCancelled();
      classes.clear();
      matrix.read(first, Math.min(GENES_PER_READ, matrix.genes() - first), keys);
      for (int j = 0; j < n; j++) {
        int sample = j;
        keys[j][GENES_PER_READ] = firstEqual[j];
        firstEqual[j] = classes.computeIfAbsent(keys[j], key -> sample);
      }
    }
    return firstEqual;
  }
}
