package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.OneWayAnova;
import org.junit.jupiter.api.Test;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.data.GeneStatus;
import org.tellipsoid.data.UnusableValueException;

/** Joint tests, contrasts and blocks, on twelve samples. */
class DesignsTest {
  private static final int[] GROUPS = codes(j -> j / 4);
  private static final double[][] MEANS = {is(GROUPS, 0), is(GROUPS, 1), is(GROUPS, 2)};

  private final double[][] rows = Study.random(3, 600, 12).rows();
  private final ExpressionMatrix matrix = ExpressionMatrix.ofRows(rows);

  @Test
  void fIsTheAnalysisOfVarianceOfTheObservedValues() {
    loseSomeValues();
    Ranking ranking = paper(Design.groups(GROUPS));
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      List<double[]> groups = IntStream.range(0, 3).mapToObj(k -> observed(row, k)).toList();
      assertEquals(new OneWayAnova().anovaFValue(groups), ranking.t()[i], 1e-9);
      assertEquals(
          StatUtils.variance(Arrays.stream(row).filter(x -> !Double.isNaN(x)).toArray()),
          ranking.totalVariance()[i],
          1e-12);
      assertTrue(Double.isNaN(ranking.effect()[i]));
    }
  }

  @Test
  void noCodingChangesAJointTest() {
    loseSomeValues();
    Design relabelled = Design.groups(Arrays.stream(GROUPS).map(g -> (g + 1) % 3).toArray());
    Design pairwise =
        Design.contrasts(
            MEANS, new double[] {-1, 1, 0}, new double[] {-3, 0, 3}, new double[] {0, -1, 1});
    List<Function<Design, Ranking>> methods =
        List.of(
            design -> Tellipsoid.withDefaults().withPermutations(5, 1).rank(matrix, design),
            design -> AdaptiveTellipsoid.withDefaults().rank(matrix, design));
    for (var method : methods) {
      Ranking expected = method.apply(Design.groups(GROUPS));
      for (Design design : List.of(relabelled, pairwise)) {
        assertArrayEquals(expected.statistic(), method.apply(design).statistic(), 1e-8);
        assertArrayEquals(expected.pValue(), method.apply(design).pValue(), 1e-8);
      }
    }
  }

  @Test
  void aJointTestAssumesTheSmallestFNullAndNeedsEveryGroup() {
    Arrays.fill(rows[0], 4, 8, Double.NaN);
    Ranking ranking = paper(Design.groups(GROUPS));
    assertEquals(GeneStatus.TOO_FEW_VALUES, ranking.status(0));
    int[] byF = ranking.orderByT();
    for (int rank = 0; rank < 599; rank++) {
      assertEquals(rank >= 299, ranking.isAssumedNull(byF[rank]));
    }
  }

  @Test
  void aContrastIsTheWeightedSumOfTheMeans() {
    double[] effect = paper(Design.contrasts(MEANS, new double[] {-1, -1, 2})).effect();
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      double[] m =
          IntStream.range(0, 3).mapToDouble(k -> StatUtils.mean(observed(row, k))).toArray();
      assertEquals(2 * m[2] - m[0] - m[1], effect[i], 1e-11);
    }
    assertArrayEquals(
        paper(Design.contrasts(MEANS, new double[] {1, 0, -1})).statistic(),
        paper(Design.groupContrast(GROUPS, 0, 2)).statistic(),
        1e-9);
  }

  @Test
  void aTestBetweenBlocksUsesTheMeansOfTheirObservedValues() {
    int[] blocks = {0, 0, 0, 1, 2, 2, 3, 3, 4, 4, 5, 5};
    rows[7][0] = Double.NaN;
    double[][] means = new double[rows.length][6];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(means[i], b -> StatUtils.mean(observed(row, blocks, b)));
    }
    Design design = Design.twoGroups(codes(j -> j / 6)).withBlocks(blocks);
    assertArrayEquals(new Study(means, new int[] {0, 0, 0, 1, 1, 1}).t(), paper(design).t(), 1e-10);

    rows[9][11] = Double.POSITIVE_INFINITY;
    assertEquals(11, assertThrows(UnusableValueException.class, () -> paper(design)).sample());
  }

  @Test
  void aTestWithinBlocksDropsWhatTheyAbsorb() {
    int[] blocks = codes(j -> j % 4);
    Design plain = Design.groups(GROUPS);
    Ranking expected = paper(plain.withPairs(blocks));
    Ranking blocked = paper(plain.withCovariate(is(codes(j -> j % 2), 1)).withBlocks(blocks));
    assertArrayEquals(expected.statistic(), blocked.statistic(), 1e-9);
    assertEquals(6, blocked.diagnostic(Diagnostic.RESIDUAL_DF).orElseThrow());
  }

  @Test
  void aMissingValueSpoilsOnlyTheMeanOfABlockWhoseSamplesDiffer() {
    int[] blocks = codes(j -> j / 2);
    rows[7][0] = Double.NaN;
    rows[8][2] = Double.NaN;
    double[] covariate = {0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 1, 1};
    Ranking ranking =
        paper(Design.twoGroups(codes(j -> j / 6)).withCovariate(covariate).withBlocks(blocks));
    double[][] means = new double[rows.length][6];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(means[i], b -> StatUtils.mean(observed(row, blocks, b)));
    }
    means[7][0] = Double.NaN;
    Design design = Design.twoGroups(0, 0, 0, 1, 1, 1).withCovariate(0.5, 0, 1, 0, 0.5, 1);
    Ranking expected = Tellipsoid.withDefaults().rank(ExpressionMatrix.ofRows(means), design);
    assertArrayEquals(expected.t(), ranking.t(), 1e-10);
  }

  @Test
  void aBlockOfOneSampleAddsNothingToATestWithinBlocks() {
    int[] groups = codes(j -> j % 2);
    Design design = Design.twoGroups(groups).withBlocks(0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 6);
    double[][] paired =
        Arrays.stream(rows).map(row -> Arrays.copyOf(row, 10)).toArray(double[][]::new);
    Design pairs =
        Design.twoGroups(Arrays.copyOf(groups, 10)).withPairs(0, 0, 1, 1, 2, 2, 3, 3, 4, 4);
    Ranking expected = Tellipsoid.withDefaults().rank(ExpressionMatrix.ofRows(paired), pairs);
    assertArrayEquals(expected.statistic(), paper(design).statistic(), 1e-9);
  }

  /** Five donors were seen twice, and one of each group only before treatment. */
  @Test
  void refusesATestBetweenBlocksThatWouldRestOnDropouts() {
    int[] donors = {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 6};
    int[] groups = {0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 1};
    double[] treated = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0};
    double[] both = IntStream.range(0, 12).mapToDouble(j -> groups[j] * treated[j]).toArray();
    Design overall = Design.twoGroups(groups).withCovariate(treated).withBlocks(donors);
    assertEquals(4, paper(overall).diagnostic(Diagnostic.RESIDUAL_DF).orElseThrow());
    assertTrue(refusal(() -> paper(overall.withCovariate(both))).contains("their means mix it"));
  }

  @Test
  void refusesWhatHasNoMeaning() {
    Design groups = Design.groups(GROUPS);
    Design partlyBetween = groups.withBlocks(0, 0, 1, 1, 0, 0, 1, 1, 2, 2, 3, 3);
    assertTrue(refusal(() -> paper(partlyBetween)).contains("neither wholly within"));
    assertTrue(refusal(() -> Design.contrasts(MEANS, new double[3])).contains("not all zero"));
    assertTrue(refusal(() -> Design.groupContrast(GROUPS, 1, 1)).contains("two of the codes"));
  }

  private static String refusal(Runnable call) {
    return assertThrows(IllegalArgumentException.class, call::run).getMessage();
  }

  private Ranking paper(Design design) {
    return Tellipsoid.withDefaults().rank(matrix, design);
  }

  private void loseSomeValues() {
    IntStream.range(0, 200).forEach(i -> rows[i][i % 12] = Double.NaN);
  }

  private static double[] observed(double[] row, int group) {
    return observed(row, GROUPS, group);
  }

  private static double[] observed(double[] row, int[] codes, int code) {
    return IntStream.range(0, row.length)
        .filter(j -> codes[j] == code && !Double.isNaN(row[j]))
        .mapToDouble(j -> row[j])
        .toArray();
  }

  private static int[] codes(IntUnaryOperator code) {
    return IntStream.range(0, 12).map(code).toArray();
  }

  private static double[] is(int[] codes, int code) {
    return Arrays.stream(codes).mapToDouble(c -> c == code ? 1 : 0).toArray();
  }
}
