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
    assertEquals(9, plan.orders().size());
    assertEquals(9, secondGroups(plan, groups).size());
    assertFalse(secondGroups(plan, groups).contains(Set.of(1, 4)));
  }

  @Test
  void skipsTheMirrorImagesOfEqualGroups() {
    int[] groups = {0, 0, 1, 1};
    Permutations plan = Permutations.of(Design.twoGroups(groups), 100, 1);
    assertEquals(2, plan.orders().size());
    assertEquals(Set.of(Set.of(1, 3), Set.of(1, 2)), secondGroups(plan, groups));
  }

  @Test
  void staysWithinPairs() {
    int[] pairs = {1, 2, 3, 4, 4, 3, 2, 1};
    Design design = Design.twoGroups(0, 0, 0, 0, 1, 1, 1, 1).withPairs(pairs);
    assertEquals(7, Permutations.of(design, 100, 1).orders().size());
    for (int wanted : new int[] {5, 100}) {
      for (int[] order : Permutations.of(design, wanted, 1).orders()) {
        assertArrayEquals(pairs, Arrays.stream(order).map(j -> pairs[j]).toArray());
      }
    }
  }

  @Test
  void drawsAtRandomWhenThereAreMoreThanWanted() {
    Design design = Design.trait(1, 2, 3, 4, 5, 6, 7, 8);
    Permutations plan = Permutations.of(design, 20, 7);
    assertFalse(plan.exhaustive());
    assertArrayEquals(plan.orders().toArray(), Permutations.of(design, 20, 7).orders().toArray());
    assertFalse(
        Arrays.deepEquals(
            plan.orders().toArray(), Permutations.of(design, 20, 8).orders().toArray()));
  }

  private static Set<Set<Integer>> secondGroups(Permutations plan, int[] groups) {
    return plan.orders().stream()
        .map(
            order ->
                IntStream.range(0, groups.length)
                    .filter(j -> groups[j] == 1)
                    .mapToObj(j -> order[j])
                    .collect(Collectors.toSet()))
        .collect(Collectors.toSet());
  }
}
