package org.tellipsoid.stats;

import java.util.Arrays;
import org.tellipsoid.linalg.Kernels;

/**
 * Least squares on the observed values of one gene, reused from gene to gene.
 *
 * <p>With Q the orthonormal design and M its missing rows, the normal matrix is I − MᵀM. Missing
 * values can make columns redundant, as when a whole pair is lost. The factorisation skips those as
 * lm() does, which no library Cholesky offers.
 */
final class ObservedFit {
  private static final double ZERO_PIVOT = 1e-11;

  private final double[][] basisBySample;
  private final int columns;
  private final double[][] factor;
  private final double[] coordinates;
  private final double[] coefficients;

  /** Observed values minus the rank of the design on them. */
  int df;

  ObservedFit(double[][] basisBySample) {
    this.basisBySample = basisBySample;
    columns = basisBySample[0].length;
    factor = new double[columns][columns];
    coordinates = new double[columns];
    coefficients = new double[columns];
  }

  /** Overwrites the observed values with their residuals. NaN stays NaN. */
  void fit(double[] values) {
    buildNormalEquations(values);
    factorAndProject();
    for (int k = columns - 1; k >= 0; k--) {
      double sum = coordinates[k];
      for (int i = k + 1; i < columns; i++) {
        sum -= factor[i][k] * coefficients[i];
      }
      coefficients[k] = divide(sum, factor[k][k]);
    }
    for (int j = 0; j < values.length; j++) {
      values[j] -= Kernels.dot(basisBySample[j], coefficients, columns);
    }
  }

  boolean lastIsEstimable() {
    return factor[columns - 1][columns - 1] > 0;
  }

  /** The last coefficient scaled to have the variance of one value. */
  double lastCoordinate() {
    return coordinates[columns - 1];
  }

  double lastCoefficient() {
    return coefficients[columns - 1];
  }

  double fittedSquares() {
    return Kernels.dot(coordinates, coordinates, columns);
  }

  private void buildNormalEquations(double[] values) {
    Arrays.fill(coordinates, 0);
    for (int k = 0; k < columns; k++) {
      Arrays.fill(factor[k], 0, k, 0);
      factor[k][k] = 1;
    }
    df = 0;
    for (int j = 0; j < values.length; j++) {
      double[] q = basisBySample[j];
      if (Double.isNaN(values[j])) {
        for (int k = 0; k < columns; k++) {
          Kernels.addOne(factor[k], -q[k], q, k + 1);
        }
      } else {
        Kernels.addOne(coordinates, values[j], q, columns);
        df++;
      }
    }
  }

  private void factorAndProject() {
    for (int k = 0; k < columns; k++) {
      double[] row = factor[k];
      for (int i = 0; i < k; i++) {
        row[i] = divide(row[i] - Kernels.dot(row, factor[i], i), factor[i][i]);
      }
      double pivot = row[k] - Kernels.dot(row, row, k);
      row[k] = pivot > ZERO_PIVOT ? Math.sqrt(pivot) : 0;
      coordinates[k] = divide(coordinates[k] - Kernels.dot(row, coordinates, k), row[k]);
      df -= row[k] > 0 ? 1 : 0;
    }
  }

  private static double divide(double value, double pivot) {
    return pivot > 0 ? value / pivot : 0;
  }
}
