package org.tellipsoid.method;

import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.parallel.Lazy;
import org.tellipsoid.parallel.Workers;

/**
 * What a method adds to the ordinary fits, in input order.
 *
 * @param p computes the p-values, if there are any
 * @param threshold the size of effect that is tested against
 */
record Scores(
    Supplier<Values> statistic,
    IntPredicate assumedNull,
    @Nullable Function<Workers, Values> p,
    Map<Diagnostic, Double> diagnostics,
    @Nullable Effects effects,
    double threshold) {

  /** The paper's statistic. */
  static Scores of(Values statistic, IntPredicate assumedNull, Map<Diagnostic, Double> figures) {
    return new Scores(() -> statistic, assumedNull, null, figures, null, 0);
  }

  static Scores of(Effects effects, Map<Diagnostic, Double> others) {
    Map<Diagnostic, Double> figures = new EnumMap<>(others);
    figures.put(Diagnostic.KEEP, effects.keep());
    var estimate = new Lazy<>(effects::blend);
    return new Scores(
        new Lazy<>(() -> estimate.get().statistic()),
        gene -> false,
        workers -> estimate.get().pValues(workers),
        figures,
        effects,
        0);
  }

  Scores withPValues(Values values, Map<Diagnostic, Double> figures) {
    return new Scores(statistic, assumedNull, workers -> values, figures, effects, threshold);
  }

  /** The scores of a test against a threshold. */
  Scores beyond(Treat test) {
    return new Scores(
        new Lazy<>(test::statistic),
        assumedNull,
        w -> test.pValues(),
        diagnostics,
        effects,
        test.threshold());
  }
}
