package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.tellipsoid.data.Design;

class RankingTest {
  private final Study study = Study.random(1, 500, 12);
  private final Ranking ranking = rank(AdaptiveTellipsoid.withDefaults());

  @Test
  void eachEffectIsAFreshFit() {
    Ranking direct = rank(AdaptiveTellipsoid.direct());
    Ranking total = rank(AdaptiveTellipsoid.direct().withKeep(1));
    assertEquals(direct.top(500), ranking.by(Effect.DIRECT).top(500));
    assertEquals(total.top(500), direct.by(Effect.TOTAL).top(500));
    assertArrayEquals(total.effect(), total.estimate(), 1e-12);
  }

  @Test
  void intervalsAndThresholdsFollowFromTheEstimateAndItsError() {
    Ranking beyond = ranking.beyond(0.4);
    for (int i = 0; i < 500; i += 7) {
      double estimate = ranking.estimate()[i];
      double error = ranking.standardError()[i];
      var t = new TDistribution(ranking.df()[i]);
      assertEquals(ranking.statistic()[i], estimate / error, 1e-12);
      assertEquals(
          0.025, t.cumulativeProbability((ranking.lowerLimit()[i] - estimate) / error), 1e-9);
      assertEquals(
          0.975, t.cumulativeProbability((ranking.upperLimit()[i] - estimate) / error), 1e-9);
      double size = Math.abs(estimate);
      double within = t.probability((-size - 0.4) / error, (size - 0.4) / error);
      assertEquals(1 - within, beyond.pValue()[i], 1e-9);
    }
    assertArrayEquals(ranking.pValue(), ranking.beyond(0).pValue(), 1e-12);
    assertEquals(ranking.by(Effect.TOTAL).beyond(0.4).top(50), beyond.by(Effect.TOTAL).top(50));
  }

  @Test
  void refusesWhatHasNoEstimate() {
    assertThrows(IllegalArgumentException.class, () -> ranking.beyond(-1));
    assertThrows(IllegalArgumentException.class, () -> study.ranking().by(Effect.DIRECT));
    Design groups = Design.groups(IntStream.range(0, 12).map(j -> j % 3).toArray());
    Ranking joint = AdaptiveTellipsoid.direct().rank(study.matrix(), groups);
    assertThrows(IllegalArgumentException.class, joint::estimate);
    assertThrows(IllegalArgumentException.class, () -> joint.beyond(1));
  }

  private Ranking rank(AdaptiveTellipsoid method) {
    return method.rank(study.matrix(), study.design());
  }
}
