package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.GeneStatus;
import org.tellipsoid.data.UnusableValueException;

class TellipsoidTest {
  private final Study study = Study.random(1, 700, 12);

  @Test
  void tIsThePooledTwoSampleT() {
    assertArrayEquals(study.t(), study.ranking().t(), 1e-11);
    assertArrayEquals(
        study.t(),
        OrdinaryT.statistic(study.matrix(), study.design(), Execution.withDefaults()),
        1e-11);
  }

  /** With more null genes than residual df, the literal solve itself loses about five digits. */
  @ParameterizedTest
  @CsvSource({"30, 24, 1e-8", "90, 12, 1e-3"})
  void solvesThePapersEquation(int genes, int samples, double tolerance) {
    Study small = Study.random(2, genes, samples);
    double[] t = small.t();
    int[] bySize =
        IntStream.range(0, genes)
            .boxed()
            .sorted((a, b) -> Double.compare(Math.abs(t[a]), Math.abs(t[b])))
            .mapToInt(i -> i)
            .toArray();
    int[] nulls = Arrays.copyOf(bySize, genes / 2);
    RealMatrix c = small.correlation(1e-10);
    RealVector t0 = new ArrayRealVector(Arrays.stream(nulls).mapToDouble(i -> t[i]).toArray());
    RealVector solved = new LUDecomposition(c.getSubMatrix(nulls, nulls), 0).getSolver().solve(t0);
    RealVector predicted =
        c.getSubMatrix(IntStream.range(0, genes).toArray(), nulls).operate(solved);

    assertArrayEquals(
        new ArrayRealVector(t).subtract(predicted).toArray(),
        small.ranking().statistic(),
        tolerance);
  }

  @ParameterizedTest
  @CsvSource({
    "100, 7, 7",
    "1000, 1.1, 11",
    "101, 50, 51",
    "3, 33.333333333333336, 1",
    "10, 0.001, 1"
  })
  void roundsTheNullCountUpButNotForRoundingError(int genes, double percent, int expected) {
    assertEquals(expected, MahalanobisEstimate.nullCount(genes, percent));
  }

  @Test
  void breaksTiesByInputOrder() {
    double[] gene = study.rows()[0];
    Ranking ranking = new Study(new double[][] {gene, gene, gene, gene}, study.groups()).ranking();
    assertEquals(
        List.of(0, 1), IntStream.range(0, 4).filter(ranking::isAssumedNull).boxed().toList());
    assertArrayEquals(new int[] {2, 3, 0, 1}, ranking.order());
  }

  @Test
  void ranksUntestableGenesLastAndListsNoneOfThem() {
    Arrays.fill(study.rows()[3], 0.1);
    Arrays.fill(study.rows()[5], 1, 12, Double.NaN);
    Ranking ranking = study.ranking();
    assertEquals(GeneStatus.NO_VARIANCE, ranking.status(3));
    assertEquals(GeneStatus.TOO_FEW_VALUES, ranking.status(5));
    assertArrayEquals(new int[] {3, 5}, Arrays.copyOfRange(ranking.order(), 698, 700));
    assertEquals(698, ranking.top(700).size());
  }

  @Test
  void locatesAnInfiniteValue() {
    study.rows()[600][4] = Double.NEGATIVE_INFINITY;
    study.rows()[600][1] = Double.NaN;
    var failure = assertThrows(UnusableValueException.class, study::ranking);
    assertEquals(List.of(600, 4), List.of(failure.gene(), failure.sample()));
  }

  @Test
  void listsAPlantedGeneAtAnFdr() {
    double[] planted = study.rows()[9];
    Arrays.setAll(planted, j -> planted[j] + 50 * study.groups()[j]);
    Ranking ranking =
        Tellipsoid.withDefaults().withPermutations(500, 1).rank(study.matrix(), study.design());
    assertEquals(9, ranking.topAtFdr(0.05).get(0).gene());
    assertEquals(494, ranking.diagnostic(Diagnostic.PERMUTATIONS).orElseThrow());
    assertThrows(IllegalStateException.class, () -> study.ranking().topAtFdr(0.05));
  }

  @Test
  void resultsCannotBeChangedFromOutside() {
    Ranking ranking = study.ranking();
    Arrays.fill(ranking.t(), 0);
    assertArrayEquals(study.t(), ranking.t(), 1e-11);
  }

  @Test
  void refusesUnusableOptionsAndDesigns() {
    Tellipsoid method = Tellipsoid.withDefaults();
    Design trait = Design.trait(study.rows()[0]);
    Design confounded = trait.withCovariate(study.rows()[0]);
    Tellipsoid groupwise = method.withCorrelation(Correlation.GROUPWISE);
    assertThrows(IllegalArgumentException.class, () -> method.withNullPercent(100));
    assertThrows(IllegalArgumentException.class, () -> Design.twoGroups(1, 2, 3));
    assertThrows(IllegalArgumentException.class, () -> method.rank(study.matrix(), confounded));
    assertThrows(IllegalArgumentException.class, () -> groupwise.rank(study.matrix(), trait));
    assertThrows(
        IllegalArgumentException.class,
        () -> method.rank(study.matrix(), Design.twoGroups(0, 0, 1, 1)));
  }
}
