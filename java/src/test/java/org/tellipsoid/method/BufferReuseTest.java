package org.tellipsoid.method;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tellipsoid.data.UnusableValueException;

class BufferReuseTest {
  @Test
  void anOverflowLeavesNothingForTheNextAnalysis() {
    Study study = Study.random(1, 600, 10);
    double[] expected = study.ranking().statistic();
    double[][] rows = study.rows().clone();
    // The mean is finite and the contrast is not, which spoils the padding.
    rows[5] = Arrays.stream(study.groups()).mapToDouble(g -> g == 0 ? -1e308 : 1.5e308).toArray();
    assertThrows(UnusableValueException.class, new Study(rows, study.groups())::ranking);
    assertArrayEquals(expected, study.ranking().statistic());
  }

  @Test
  void analysesThatRunAtOnceShareNoBuffer() {
    List<Study> studies = IntStream.range(0, 60).mapToObj(s -> Study.random(s, 900, 10)).toList();
    assertArrayEquals(
        studies.stream().map(study -> study.ranking().statistic()).toArray(),
        studies.parallelStream().map(study -> study.ranking().statistic()).toArray());
  }
}
