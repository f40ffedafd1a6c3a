package org.tellipsoid.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.tellipsoid.data.Hypothesis;

class ObservedFitTest {
  /** With fewer values missing than columns, and with more, which factor different matrices. */
  @Property
  void isLeastSquaresOnTheObservedValues(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 9) int lost) {
    var random = new Random(seed);
    double[][] columns = new double[5][];
    Arrays.setAll(columns, k -> random.doubles(20).toArray());
    double[] values = random.doubles(20).toArray();
    double[][] rows = new double[20 - lost][];
    Arrays.setAll(rows, j -> Arrays.stream(columns).mapToDouble(x -> x[lost + j]).toArray());
    var expected = new OLSMultipleLinearRegression();
    expected.setNoIntercept(true);
    expected.newSampleData(Arrays.copyOfRange(values, lost, 20), rows);

    Arrays.fill(values, 0, lost, Double.NaN);
    LinearModel model = LinearModel.of(columns);
    Contrast contrast = model.contrast(Hypothesis.of(new double[] {0, 0, 2, 0, 0}));
    var fit = new ObservedFit(model, values);
    double[] estimate = fit.coefficients(contrast);
    assertEquals(15 - lost, fit.df());
    assertArrayEquals(expected.estimateResiduals(), Arrays.copyOfRange(values, lost, 20), 1e-10);
    assertEquals(
        2 * expected.estimateRegressionParameters()[2], estimate[0] * contrast.unit(), 1e-9);
    assertEquals(
        2 * Math.sqrt(expected.estimateRegressionParametersVariance()[2][2]),
        contrast.unit() / fit.standardizer(contrast, estimate),
        1e-9);
  }

  @Property
  void aLostGroupHidesOnlyItsOwnContrasts(@ForAll @IntRange(min = 2, max = 5) int size) {
    double[][] means = new double[3][3 * size];
    IntStream.range(0, 3 * size).forEach(j -> means[j / size][j] = 1);
    double[] values =
        IntStream.range(0, 3 * size).mapToDouble(j -> j < size ? Double.NaN : j).toArray();
    LinearModel model = LinearModel.of(means);
    var fit = new ObservedFit(model, values);
    Contrast seen = model.contrast(Hypothesis.of(new double[] {0, -1, 1}));
    Contrast hidden = model.contrast(Hypothesis.of(new double[] {-1, 0, 1}));
    assertEquals(2 * size - 2, fit.df());
    assertEquals(size, fit.coefficients(seen)[0] * seen.unit(), 1e-12);
    assertEquals(1, fit.standardizer(seen, fit.coefficients(seen)), 1e-12);
    assertEquals(Double.NaN, fit.standardizer(hidden, fit.coefficients(hidden)));
  }
}
