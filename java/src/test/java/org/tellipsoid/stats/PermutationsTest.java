package org.tellipsoid.stats;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tellipsoid.data.Design;

class PermutationsTest {
  @Test
  void enumeratesEveryOtherSplitOfUnequalGroups() {
    int[] groups = {0, 1, 0, 0, 1};
    Permutations plan = Permutations.of(Design.twoGroups(groups), 9, 1);
    assertTrue(plan.exhaustive());
    assertEquals(9, plan.labellings().size());
    assertEquals(9, secondGroups(plan).size());
    assertFalse(secondGroups(plan).contains(Set.of(1, 4)));
  }

  @Test
  void skipsTheMirrorImagesOfEqualGroups() {
    int[] groups = {0, 0, 1, 1};
    Permutations plan = Permutations.of(Design.twoGroups(groups), 100, 1);
    assertEquals(2, plan.labellings().size());
    assertEquals(Set.of(Set.of(1, 3), Set.of(1, 2)), secondGroups(plan));
  }

  @Test
  void staysWithinPairs() {
    int[] pairs = {1, 2, 3, 4, 4, 3, 2, 1};
    Design design = Design.twoGroups(0, 0, 0, 0, 1, 1, 1, 1).withPairs(pairs);
    assertEquals(7, Permutations.of(design, 100, 1).labellings().size());
    for (int wanted : new int[] {5, 100}) {
      for (double[] labels : Permutations.of(design, wanted, 1).labellings()) {
        IntStream.range(0, 4).forEach(j -> assertEquals(1, labels[j] + labels[7 - j]));
      }
    }
  }

  @Test
  void drawsAtRandomWhenThereAreMoreThanWanted() {
    Design design = Design.trait(1, 2, 3, 4, 5, 6, 7, 8);
    Permutations plan = Permutations.of(design, 20, 7);
    assertFalse(plan.exhaustive());
    assertArrayEquals(
        plan.labellings().toArray(), Permutations.of(design, 20, 7).labellings().toArray());
    assertFalse(
        Arrays.deepEquals(
            plan.labellings().toArray(), Permutations.of(design, 20, 8).labellings().toArray()));
  }

  private static Set<Set<Integer>> secondGroups(Permutations plan) {
    return plan.labellings().stream()
        .map(
            labels ->
                IntStream.range(0, labels.length)
                    .filter(j -> labels[j] == 1)
                    .boxed()
                    .collect(Collectors.toSet()))
        .collect(Collectors.toSet());
  }
}
