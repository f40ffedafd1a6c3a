package org.tellipsoid.bridge;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BridgeTest {
  /** Renjin cannot pass int[], boolean[], double[][] or collections. */
  private static final Set<Class<?>> PASSABLE =
      Set.of(double[].class, String[].class, String.class, double.class, int.class, Bridge.class);

  private static final double[] DESIGN = {1, 1, 1, 1, 0, 0, 1, 1};

  @Test
  void signaturesSuitBothRjavaAndRenjin() {
    List<Method> methods =
        Arrays.stream(Bridge.class.getDeclaredMethods())
            .filter(m -> Modifier.isPublic(m.getModifiers()))
            .toList();
    for (Method method : methods) {
      Class<?> result = method.getReturnType();
      assertTrue(PASSABLE.containsAll(List.of(method.getParameterTypes())), method.toString());
      assertTrue(
          PASSABLE.contains(result) || result == void.class || result == int[].class,
          method.toString());
    }
    // Neither resolves overloads reliably from R's types, only from the number of arguments.
    assertEquals(
        methods.size(),
        methods.stream().map(m -> m.getName() + m.getParameterCount()).distinct().count());
  }

  @Test
  void runsFromSlabsToColumns() {
    try (Bridge job = Bridge.paper(30, "pooled", 0, 1)) {
      assertEquals(3, job.open(3, 4, 2, "."));
      // The genes are (0, 2, 1, 3), (5, 5, 5, 5) and (0, 2, 9, 11).
      job.append(new double[] {0, 5, 2, 5, 1, 5, 3, 5});
      job.append(new double[] {0, 2, 9, 11});
      job.start(DESIGN, new double[0]);
      assertArrayEquals(new double[] {1, 0, 9}, job.column("effect"), 1e-13);
      assertArrayEquals(new double[] {2, 3, 1}, job.column("rank"));
      assertArrayEquals(new double[] {1, 3, 1}, job.column("status"));
      assertArrayEquals(new double[] {1}, job.column("null_genes"));
      assertEquals(1, job.await(0));
    }
  }

  @Test
  void stepsThroughTheResultOfEachTest() {
    try (Bridge job = Bridge.paper(30, "pooled", 0, 1)) {
      for (int scale = 1; scale <= 5; scale++) {
        job.addTest(1, new double[] {0, scale}, new double[0], new double[0]);
      }
      startOnTwoGenes(job, DESIGN);
      Set<Integer> seen = new HashSet<>();
      while (seen.size() < 5) {
        int test = job.next(60_000);
        assertTrue(seen.add(test));
        assertArrayEquals(new double[] {test, 9 * test}, job.column("effect"), 1e-12);
      }
      assertTrue(job.progress() > 0.99 && job.progress() <= 1);
      assertThrows(IllegalStateException.class, () -> job.next(0));
      assertThrows(IllegalStateException.class, () -> job.column("effect"));
    }
  }

  @Test
  void aFailureReachesEveryLaterCall() {
    try (Bridge job = Bridge.direct()) {
      startOnTwoGenes(job, DESIGN);
      for (int call = 0; call < 2; call++) {
        var failure = assertThrows(IllegalArgumentException.class, () -> job.next(60_000));
        assertTrue(failure.getMessage().contains("at least 20 usable"));
      }
    }
  }

  @Test
  void refusesTestsThatDoNotFitTheDesign() {
    try (Bridge job = Bridge.ordinaryT()) {
      double[] none = {};
      double[] weights = {0, 1, 0};
      assertThrows(IllegalArgumentException.class, () -> job.addTest(2, weights, none, none));
      assertThrows(IllegalArgumentException.class, () -> job.addTest(1, none, none, none));
      assertThrows(
          IllegalArgumentException.class, () -> job.addTest(1, weights, none, new double[] {2}));
      job.addTest(1, weights, none, none);
      assertThrows(IllegalArgumentException.class, () -> job.test(1, none));
      var failure =
          assertThrows(IllegalArgumentException.class, () -> startOnTwoGenes(job, DESIGN));
      assertTrue(failure.getMessage().contains("each of 2 columns, and has 3"));
    }
  }

  @Test
  void checksASizeWithoutAllocating() {
    Bridge.checkSize(20_000, 100, 2);
    var failure =
        assertThrows(OutOfMemoryError.class, () -> Bridge.checkSize(20_000, 3_000_000, 2));
    assertTrue(failure.getMessage().startsWith("20000 genes and 3000000 samples need"));
  }

  private static void startOnTwoGenes(Bridge job, double[] design) {
    job.open(2, 4, 1, ".");
    job.append(new double[] {0, 0, 2, 2, 1, 9, 3, 11});
    job.start(design, new double[0]);
  }

  @Test
  void namesAnUnknownChoiceOrColumn() {
    var failure = assertThrows(IllegalArgumentException.class, () -> Bridge.paper(50, "x", 0, 1));
    assertTrue(failure.getMessage().contains("\"pooled\" or \"groupwise\", not \"x\""));
    try (Bridge job = Bridge.paper(30, "pooled", 0, 1)) {
      job.open(2, 4, 1, ".");
      job.append(new double[] {0, 0, 2, 2, 1, 9, 3, 11});
      job.start(DESIGN, new double[0]);
      failure = assertThrows(IllegalArgumentException.class, () -> job.column("u"));
      assertTrue(failure.getMessage().contains("no column \"u\""));
    }
  }

  @Test
  void refusesCallsOutOfOrder() {
    try (Bridge job = Bridge.ordinaryT()) {
      assertThrows(IllegalStateException.class, () -> job.append(new double[4]));
      job.open(2, 4, 1, ".");
      assertThrows(IllegalArgumentException.class, () -> job.append(new double[5]));
      assertThrows(IllegalStateException.class, () -> job.start(DESIGN, new double[0]));
      assertThrows(IllegalStateException.class, () -> job.column("statistic"));
    }
  }
}
