package org.tellipsoid.method;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.parallel.Workers;
import org.tellipsoid.stats.FisherF;
import org.tellipsoid.stats.StudentT;

/**
 * Each gene's effect along each contrast, with its variance.
 *
 * @param inverseDf the reciprocal of the variances' degrees of freedom
 */
record Estimate(List<Values> effects, List<Values> variances, Values inverseDf) {
  private static final int GENES_PER_TASK = 1024;

  /** (1 − share) of this and that share of the other, in every part. */
  Estimate blend(Estimate other, double share) {
    return combine(
        other, (a, b) -> Values.of(a.size(), i -> (1 - share) * a.get(i) + share * b.get(i)));
  }

  /** This for the genes that it has, and the other for the rest. */
  Estimate orElse(Estimate other) {
    return combine(
        other, (a, b) -> Values.of(a.size(), i -> inverseDf.has(i) ? a.get(i) : b.get(i)));
  }

  Estimate withVariancesAtMost(Values most) {
    return new Estimate(
        effects,
        variances.stream()
            .map(v -> Values.of(v.size(), i -> Math.min(v.get(i), most.get(i))))
            .toList(),
        inverseDf);
  }

  Estimate addingToInverseDf(double amount) {
    return new Estimate(effects, variances, inverseDf.map(inverse -> inverse + amount));
  }

  /** T = effect / √variance for one contrast, and F, the mean of T², for several. */
  Values statistic() {
    if (effects.size() == 1) {
      return effects.get(0).over(variances.get(0).sqrt());
    }
    return Values.of(inverseDf.size(), this::meanSquare);
  }

  /** |T|, or √F. */
  Values sizes() {
    if (effects.size() == 1) {
      return statistic().map(Math::abs);
    }
    return Values.of(inverseDf.size(), gene -> Math.sqrt(meanSquare(gene)));
  }

  Values df() {
    return inverseDf.map(inverse -> 1 / inverse);
  }

  Values pValues(Workers workers) {
    Values statistic = statistic();
    double[] p = new double[statistic.size()];
    workers.forEach(
        1 + (p.length - 1) / GENES_PER_TASK,
        (worker, task) -> {
          double current = 1;
          DoubleUnaryOperator tail = tail(current);
          for (int i = task * GENES_PER_TASK;
              i < Math.min(p.length, (task + 1) * GENES_PER_TASK);
              i++) {
            if (statistic.has(i) && inverseDf.get(i) != current) {
              current = inverseDf.get(i);
              tail = tail(1 / current);
            }
            p[i] = statistic.has(i) ? tail.applyAsDouble(statistic.get(i)) : Double.NaN;
          }
        });
    return Values.adopt(p);
  }

  private DoubleUnaryOperator tail(double df) {
    int q = effects.size();
    return q == 1 ? new StudentT(df)::twoSidedP : new FisherF(q, df)::upperTail;
  }

  private double meanSquare(int gene) {
    double sum = 0;
    for (int k = 0; k < effects.size(); k++) {
      double effect = effects.get(k).get(gene);
      sum += effect * effect / variances.get(k).get(gene);
    }
    return sum / effects.size();
  }

  private Estimate combine(Estimate other, BinaryOperator<Values> rule) {
    return new Estimate(
        zip(effects, other.effects, rule),
        zip(variances, other.variances, rule),
        rule.apply(inverseDf, other.inverseDf));
  }

  private static List<Values> zip(List<Values> a, List<Values> b, BinaryOperator<Values> rule) {
    return IntStream.range(0, a.size()).mapToObj(k -> rule.apply(a.get(k), b.get(k))).toList();
  }
}
