package org.tellipsoid.method;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a method adds to the ordinary fits, in input order. */
final class Scores {
  final double[] statistic;
  final boolean[] assumedNull;
  final double @Nullable [] p;
  final Map<Diagnostic, Double> diagnostics;

  Scores(
      double[] statistic,
      boolean[] assumedNull,
      double @Nullable [] p,
      Map<Diagnostic, Double> diagnostics) {
    this.statistic = statistic;
    this.assumedNull = assumedNull;
    this.p = p;
    this.diagnostics = diagnostics;
  }
}
