package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.util.MathArrays;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;

class InvarianceTest {
  private static final double ROUNDING = 1e-8;
  private static final String SEED = "20080211";

  enum Method {
    POOLED(Tellipsoid.withDefaults()::rank),
    GROUPWISE(Tellipsoid.withDefaults().withCorrelation(Correlation.GROUPWISE)::rank),
    ADAPTIVE(AdaptiveTellipsoid.withDefaults()::rank);

    private final BiFunction<ExpressionMatrix, Design, Ranking> rank;

    Method(BiFunction<ExpressionMatrix, Design, Ranking> rank) {
      this.rank = rank;
    }

    double[] statistic(double[][] rows, int[] groups) {
      return rank.apply(ExpressionMatrix.ofRows(rows), Design.twoGroups(groups)).statistic();
    }

    double[] statistic(Study study) {
      return statistic(study.rows(), study.groups());
    }
  }

  @Provide
  Arbitrary<Study> studies() {
    return Combinators.combine(
            Arbitraries.longs(),
            Arbitraries.integers().between(100, 1200),
            Arbitraries.integers().between(6, 21))
        .as(Study::random);
  }

  @Property(seed = SEED)
  void reorderingGenesReordersTheResult(
      @ForAll("studies") Study study, @ForAll Method method, @ForAll long seed) {
    int[] order = shuffled(study.rows().length, seed);
    double[][] rows = Arrays.stream(order).mapToObj(i -> study.rows()[i]).toArray(double[][]::new);
    assertArrayEquals(
        pick(method.statistic(study), order), method.statistic(rows, study.groups()), ROUNDING);
  }

  @Property(seed = SEED)
  void reorderingSamplesChangesNothing(
      @ForAll("studies") Study study, @ForAll Method method, @ForAll long seed) {
    int[] order = shuffled(study.groups().length, seed);
    double[][] rows = Arrays.stream(study.rows()).map(r -> pick(r, order)).toArray(double[][]::new);
    int[] groups = Arrays.stream(order).map(j -> study.groups()[j]).toArray();
    assertArrayEquals(method.statistic(study), method.statistic(rows, groups), ROUNDING);
  }

  @Property(seed = SEED)
  void swappingTheLabelsChangesEverySign(@ForAll("studies") Study study, @ForAll Method method) {
    int[] swapped = Arrays.stream(study.groups()).map(group -> 1 - group).toArray();
    assertArrayEquals(
        MathArrays.scale(-1, method.statistic(study)),
        method.statistic(study.rows(), swapped),
        ROUNDING);
  }

  @Property(seed = SEED)
  void rescalingAGeneChangesOnlyItsSign(
      @ForAll("studies") Study study,
      @ForAll @IntRange(max = 99) int gene,
      @ForAll @IntRange(min = -9, max = 9) int exponent,
      @ForAll boolean negate) {
    double sign = negate ? -1 : 1;
    double[][] rows = study.rows().clone();
    rows[gene] = MathArrays.scale(sign * Math.pow(10, exponent), rows[gene]);
    for (Method method : List.of(Method.POOLED, Method.GROUPWISE)) {
      double[] expected = method.statistic(study);
      expected[gene] *= sign;
      assertArrayEquals(expected, method.statistic(rows, study.groups()), ROUNDING);
    }
  }

  /** The constant genes make the matrix too large for its residuals to be kept. */
  @Property(seed = SEED, tries = 6)
  void addingConstantGenesChangesNothing(@ForAll long seed, @ForAll boolean hasMissing) {
    Study study = Study.random(seed, 700, 20);
    for (int gene = 0; hasMissing && gene < 300; gene += 7) {
      study.rows()[gene][gene % 20] = Double.NaN;
    }
    double[][] rows = Arrays.copyOf(study.rows(), 110_000);
    Arrays.fill(rows, 700, rows.length, new double[20]);
    for (Method method : Method.values()) {
      double[] among = method.statistic(rows, study.groups());
      assertArrayEquals(method.statistic(study), Arrays.copyOf(among, 700), ROUNDING);
    }
  }

  /** The distance is convex in u₁, so it is least where its gradient, −2(C⁻¹(t − u))₁, is zero. */
  @Property(seed = SEED)
  void uMinimisesTheMahalanobisDistance(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 20) int genes) {
    Study study = Study.random(seed, genes, 36);
    Ranking ranking = study.ranking();
    var inverse = new LUDecomposition(study.correlation(0)).getSolver();
    RealVector gap =
        new ArrayRealVector(study.t()).subtract(new ArrayRealVector(ranking.statistic()));
    RealVector gradient = inverse.solve(gap);
    for (int i = 0; i < genes; i++) {
      if (ranking.isAssumedNull(i)) {
        assertEquals(0, ranking.statistic()[i]);
      } else {
        assertEquals(0, gradient.getEntry(i), 1e-6);
        RealVector moved = gap.copy();
        moved.addToEntry(i, 0.01);
        assertTrue(moved.dotProduct(inverse.solve(moved)) > gap.dotProduct(gradient));
      }
    }
  }

  @Property(seed = SEED, tries = 5)
  void theThreadCountChangesNoBit(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 7) int threads) {
    Study study = Study.random(seed, 40_000, 9);
    Tellipsoid paper = Tellipsoid.withDefaults().withPermutations(3, seed);
    List<Function<Execution, Ranking>> methods =
        List.of(
            how -> paper.rank(study.matrix(), study.design(), how),
            how -> AdaptiveTellipsoid.withDefaults().rank(study.matrix(), study.design(), how));
    for (var method : methods) {
      Ranking alone = method.apply(Execution.withDefaults().withThreads(1));
      Ranking shared = method.apply(Execution.withDefaults().withThreads(threads));
      assertArrayEquals(alone.statistic(), shared.statistic());
      assertArrayEquals(alone.pValue(), shared.pValue());
    }
  }

  private static int[] shuffled(int length, long seed) {
    int[] order = MathArrays.natural(length);
    MathArrays.shuffle(order, new Well19937c(seed));
    return order;
  }

  private static double[] pick(double[] values, int[] order) {
    return Arrays.stream(order).mapToDouble(i -> values[i]).toArray();
  }
}
