package org.tellipsoid.linalg;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LogSumExpTest {
  @Property(seed = "1", tries = 300)
  void agreesWithTheFormula(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5000) int count,
      @ForAll @IntRange(min = 1, max = 300) int spread) {
    double[] terms = new Random(seed).doubles(count, -spread, spread).toArray();
    double expected = Math.log(Arrays.stream(terms).map(Math::exp).sum());
    assertEquals(expected, LogSumExp.of(terms), 1e-12);
  }

  @Test
  void neitherUnderflowsNorOverflows() {
    double[] tiny = {-2000, Double.NEGATIVE_INFINITY, -2000, -1e300};
    assertEquals(-2000 + Math.log(2), LogSumExp.of(tiny), 1e-12);
    assertEquals(2000 + Math.log(2), LogSumExp.of(new double[] {2000, 0, 2000}), 1e-12);
  }
}
