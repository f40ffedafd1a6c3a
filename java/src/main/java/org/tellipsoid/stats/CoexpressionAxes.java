package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.tellipsoid.linalg.Kernels;

/** The principal axes of the covariance between samples, in the residual space. */
public final class CoexpressionAxes {
  /** An axis is strong if its variance is this many times the floor. */
  private static final double STRONG = 1.5;

  private final double[] variances;
  private final double[][] directions;

  public CoexpressionAxes(double[][] lower, LinearModel model) {
    int n = model.samples();
    double[][] marked = Arrays.stream(lower).map(double[]::clone).toArray(double[][]::new);
    // The design's directions become negative, which tells them from the axes.
    model.fillDesignDirections(marked, -2);
    var matrix = new DMatrixRMaj(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        matrix.unsafe_set(i, j, marked[Math.max(i, j)][Math.min(i, j)]);
      }
    }
    var eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!eigen.decompose(matrix)) {
      throw new ArithmeticException("The covariance between samples has no eigendecomposition.");
    }
    int[] axes = IntStream.range(0, n).filter(k -> eigen.getEigenvalue(k).real > 0).toArray();
    variances = IntStream.of(axes).mapToDouble(k -> eigen.getEigenvalue(k).real).toArray();
    directions =
        IntStream.of(axes).mapToObj(k -> eigen.getEigenVector(k).data).toArray(double[][]::new);
  }

  /** The share of the weights on the strong axes that random assignment cannot explain. */
  public double excessShare(double[] weights) {
    int df = variances.length;
    double floor = df / Arrays.stream(variances).map(v -> 1 / v).sum();
    double squares = 0;
    int strong = 0;
    for (int k = 0; k < df; k++) {
      if (variances[k] > STRONG * floor) {
        double z = Kernels.dot(directions[k], weights, weights.length) / (1 - floor / variances[k]);
        squares += df * z * z;
        strong++;
      }
    }
    return strong == 0 ? 0 : Math.max(0, 1 - (strong + 2 * Math.sqrt(2.0 * strong)) / squares);
  }
}
