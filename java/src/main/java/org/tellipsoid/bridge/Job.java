package org.tellipsoid.bridge;

import java.util.List;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.data.Hypothesis;
import org.tellipsoid.data.Model;
import org.tellipsoid.method.Execution;
import org.tellipsoid.method.Ranking;

/**
 * What a method is given.
 *
 * @param threshold the size of effect for the columns that test against one
 */
record Job(
    ExpressionMatrix matrix,
    @Nullable ExpressionMatrix background,
    Model model,
    List<Hypothesis> hypotheses,
    Execution execution,
    double threshold,
    ObjIntConsumer<Columns> results) {

  /** The signature that all methods' rankEach have. */
  interface Ranker {
    void rankEach(
        ExpressionMatrix matrix,
        Model model,
        List<Hypothesis> hypotheses,
        Execution execution,
        ObjIntConsumer<Ranking> results);
  }

  /** A statistic that has no ranking, and shares nothing among tests. */
  interface Baseline {
    double[] statistic(ExpressionMatrix matrix, Design design, Execution execution);
  }

  void rank(Ranker method) {
    method.rankEach(
        matrix,
        model,
        hypotheses,
        execution,
        (ranking, test) ->
            results.accept(new RankingColumns(ranking, matrix.genes(), threshold), test));
  }

  void compute(Baseline method) {
    for (int test = 0; test < hypotheses.size(); test++) {
      Design design = model.testing(hypotheses.get(test));
      results.accept(Columns.ofStatistic(method.statistic(matrix, design, execution)), test);
    }
  }
}
