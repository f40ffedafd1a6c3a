package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.data.GeneStatus;
import org.tellipsoid.data.Hypothesis;
import org.tellipsoid.data.Model;

/** One model with many hypotheses, on 24 samples in four groups. */
class ManyTestsTest {
  private static final int SAMPLES = 24;
  private static final int GENES = 400;
  private static final int[] GROUPS = IntStream.range(0, SAMPLES).map(j -> j % 4).toArray();
  private static final int[] PAIRS = IntStream.range(0, SAMPLES).map(j -> j / 4).toArray();
  private static final Model MEANS =
      Model.of(IntStream.range(0, 4).mapToObj(ManyTestsTest::indicator).toArray(double[][]::new));
  private static final List<Hypothesis> TESTS =
      List.of(
          difference(1, 0),
          difference(2, 0),
          Hypothesis.of(new double[] {-1, 1, 0, 0}, new double[] {-2, 0, 2, 0}),
          difference(3, 2),
          Hypothesis.of(new double[] {-1, -1, -1, 3}),
          difference(0, 1));

  @Property(tries = 8)
  void thePapersResultsAreThoseOfEachTestAlone(
      @ForAll long seed, @ForAll boolean isPaired, @ForAll @IntRange(max = 600) int lost) {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(seed, lost));
    Model model = isPaired ? MEANS.withPairs(PAIRS) : MEANS;
    Tellipsoid method = Tellipsoid.withDefaults().withPermutations(4, seed);
    List<Ranking> all = collect(sink -> method.rankEach(matrix, model, TESTS, threads(2), sink));
    for (int k = 0; k < TESTS.size(); k++) {
      assertSameResult(method.rank(matrix, model.testing(TESTS.get(k))), all.get(k), 1e-8);
    }
  }

  @Property(tries = 12)
  void theAdaptiveResultsAreThoseOfEachTestAlone(
      @ForAll long seed,
      @ForAll boolean isPaired,
      @ForAll boolean hasCohort,
      @ForAll @IntRange(max = 600) int lost) {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(seed, lost));
    Model model = isPaired ? MEANS.withPairs(PAIRS) : MEANS;
    AdaptiveTellipsoid plain = AdaptiveTellipsoid.withDefaults();
    AdaptiveTellipsoid method = hasCohort ? plain.withBackground(cohort(seed)) : plain;
    List<Ranking> all = collect(sink -> method.rankEach(matrix, model, TESTS, threads(2), sink));
    for (int k = 0; k < TESTS.size(); k++) {
      assertSameResult(method.rank(matrix, model.testing(TESTS.get(k))), all.get(k), 1e-8);
    }
  }

  @Test
  void onlyATestWhoseSignatureIsInTheCohortTakesItOut() {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(1, 0));
    AdaptiveTellipsoid method = AdaptiveTellipsoid.withDefaults().withBackground(cohort(1));
    List<Ranking> all = collect(sink -> method.rankEach(matrix, MEANS, TESTS, threads(2), sink));
    assertTrue(all.get(0).diagnostic(Diagnostic.BACKGROUND_COHERENCE).orElseThrow() > 0.2);
    assertTrue(all.get(3).diagnostic(Diagnostic.BACKGROUND_COHERENCE).orElseThrow() < 0.2);
    for (int k : new int[] {0, 3}) {
      assertSameResult(method.rank(matrix, MEANS.testing(TESTS.get(k))), all.get(k), 1e-8);
    }
  }

  @Test
  void neitherTheBatchNorTheThreadsChangeABit() {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(2, 50));
    AdaptiveTellipsoid method = AdaptiveTellipsoid.withDefaults().withBackground(cohort(2));
    List<Hypothesis> many = IntStream.range(0, 103).mapToObj(k -> TESTS.get(3 + k % 2)).toList();
    List<Ranking> all = collect(sink -> method.rankEach(matrix, MEANS, many, threads(3), sink));
    List<Ranking> one =
        collect(sink -> method.rankEach(matrix, MEANS, many.subList(0, 1), threads(1), sink));
    assertSameResult(one.get(0), all.get(0), 0);
    assertSameResult(one.get(0), all.get(102), 0);
  }

  @Test
  void aGeneIsUntestedOnlyWhereASideLacksValues() {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(3, 1));
    List<Ranking> all =
        collect(sink -> Tellipsoid.withDefaults().rankEach(matrix, MEANS, TESTS, threads(1), sink));
    assertEquals(
        List.of(false, false, true, true, true, false),
        all.stream().map(ranking -> ranking.status(GENES - 1) == GeneStatus.OK).toList());
    for (int[] pair : new int[][] {{1, 0}, {0, 1}}) {
      Design design = Design.groupContrast(GROUPS, pair[0], pair[1]);
      assertEquals(
          GeneStatus.TOO_FEW_VALUES,
          Tellipsoid.withDefaults().rank(matrix, design).status(GENES - 1));
    }
  }

  @Test
  void oneProgressCoversAllTests() {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(1, 100));
    AdaptiveTellipsoid adaptive = AdaptiveTellipsoid.withDefaults().withBackground(cohort(1));
    ProgressTest.assertRisesToOneAtTheEnd(
        how -> adaptive.rankEach(matrix, MEANS, TESTS, how, (ranking, k) -> {}));
    Tellipsoid paper = Tellipsoid.withDefaults().withPermutations(3, 1);
    ProgressTest.assertRisesToOneAtTheEnd(
        how -> paper.rankEach(matrix, MEANS, TESTS, how, (ranking, k) -> {}));
  }

  @Test
  void anInterruptStopsBeforeTheNextResult() {
    List<Integer> seen = new ArrayList<>();
    ObjIntConsumer<Ranking> interrupting =
        (ranking, k) -> {
          seen.add(k);
          Thread.currentThread().interrupt();
        };
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(1, 0));
    assertThrows(
        CancellationException.class,
        () -> AdaptiveTellipsoid.direct().rankEach(matrix, MEANS, TESTS, threads(2), interrupting));
    assertTrue(Thread.interrupted());
    assertEquals(List.of(0), seen);
  }

  @Test
  void aRefusalNamesItsTest() {
    ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows(1, 0));
    List<Hypothesis> tests = List.of(TESTS.get(0), Hypothesis.of(new double[] {1, 0, 0, 0}));
    Tellipsoid method = Tellipsoid.withDefaults().withPermutations(3, 1);
    var failure =
        assertThrows(
            IllegalArgumentException.class,
            () -> method.rankEach(matrix, MEANS, tests, threads(1), (ranking, k) -> {}));
    assertTrue(failure.getMessage().startsWith("Test 2 of 2: Permutations cannot test a mean"));
    assertThrows(IllegalArgumentException.class, () -> MEANS.check(Hypothesis.ofLast(1, 3)));
  }

  static List<Ranking> collect(Consumer<ObjIntConsumer<Ranking>> analysis) {
    Map<Integer, Ranking> results = new TreeMap<>();
    analysis.accept((ranking, test) -> assertEquals(null, results.put(test, ranking)));
    return List.copyOf(results.values());
  }

  static Execution threads(int count) {
    return Execution.withDefaults().withThreads(count);
  }

  private static void assertSameResult(Ranking expected, Ranking actual, double tolerance) {
    assertArrayEquals(expected.statistic(), actual.statistic(), tolerance);
    assertArrayEquals(expected.t(), actual.t(), tolerance);
    assertArrayEquals(expected.effect(), actual.effect(), tolerance);
    assertArrayEquals(expected.pValue(), actual.pValue(), tolerance);
    for (Diagnostic figure : Diagnostic.values()) {
      assertEquals(
          expected.diagnostic(figure).orElse(-1), actual.diagnostic(figure).orElse(-1), tolerance);
    }
  }

  /** The first ten genes rise in group 1. If values are lost, the last has one in group 0. */
  private static double[][] rows(long seed, int lost) {
    var random = new Random(seed);
    double[][] rows = new double[GENES][SAMPLES];
    double[] factor = random.doubles(SAMPLES).toArray();
    for (int i = 0; i < GENES; i++) {
      double loading = random.nextGaussian();
      double shift = i < 10 ? 9 : 0;
      Arrays.setAll(
          rows[i],
          j -> 8 + loading * factor[j] + random.nextGaussian() + (GROUPS[j] == 1 ? shift : 0));
    }
    for (int k = 0; k < lost; k++) {
      rows[random.nextInt(GENES - 1)][random.nextInt(SAMPLES)] = Double.NaN;
    }
    IntStream.range(1, lost > 0 ? 6 : 0).forEach(k -> rows[GENES - 1][4 * k] = Double.NaN);
    return rows;
  }

  /** The first ten genes vary together in it, and it lacks one gene. */
  private static ExpressionMatrix cohort(long seed) {
    var random = new Random(~seed);
    double[] signature = random.doubles(30).toArray();
    double[][] rows = new double[GENES][30];
    for (int i = 0; i < GENES; i++) {
      double loading = i < 10 ? 9 : 0;
      Arrays.setAll(rows[i], j -> loading * signature[j] + random.nextGaussian());
    }
    Arrays.fill(rows[20], Double.NaN);
    return ExpressionMatrix.ofRows(rows);
  }

  private static Hypothesis difference(int group, int reference) {
    double[] weights = new double[4];
    weights[group] = 1;
    weights[reference] = -1;
    return Hypothesis.of(weights)
        .withSides(Arrays.stream(GROUPS).map(g -> (int) weights[g]).toArray());
  }

  private static double[] indicator(int group) {
    return Arrays.stream(GROUPS).mapToDouble(g -> g == group ? 1 : 0).toArray();
  }
}
