package org.tellipsoid.model;

import java.util.Arrays;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.linalg.Semidefinite;

/**
 * Least squares on the observed values of one gene.
 *
 * <p>With Q the orthonormal design and M its missing rows, the normal matrix is I − MᵀM, whose
 * inverse is I + Mᵀ(I − MMᵀ)⁻¹M. The smaller of the two is factored. Missing values can make it
 * singular, as when a whole pair is lost, and a contrast may be estimable all the same.
 */
public final class ObservedFit {
  private final LinearModel model;
  private final int[] missing;

  /** Whether the factor is that of I − MMᵀ. */
  private final boolean isBySample;

  private final Semidefinite factor;

  /** On the model's basis. */
  private final double[] coefficients;

  private final double fittedSquares;

  /** Overwrites the values with their residuals, and NaN with zero. */
  public ObservedFit(LinearModel model, double[] values) {
    this.model = model;
    missing = zeroMissing(values);
    isBySample = missing.length < model.rank();
    double[][] rows = new double[missing.length][];
    Arrays.setAll(rows, i -> model.row(missing[i]));
    factor = new Semidefinite(isBySample ? bySample(rows) : byColumn(rows));

    double[] sums = Kernels.dots(model.basis, values, values.length);
    if (isBySample) {
      coefficients = sums.clone();
      double[] filledIn = factor.solve(Kernels.dots(rows, sums, sums.length));
      Kernels.addCombination(coefficients, filledIn, rows, rows.length, sums.length);
    } else {
      coefficients = factor.solve(sums);
    }
    fittedSquares = Kernels.dot(coefficients, sums, sums.length);

    double[] fitted = new double[values.length];
    Kernels.addCombination(fitted, coefficients, model.basis, sums.length, values.length);
    Kernels.addOne(values, -1, fitted, values.length);
    for (int j : missing) {
      values[j] = 0;
    }
  }

  /** Observed values minus the rank of the design on them. */
  public int df() {
    int lostRank = Math.min(missing.length, model.rank()) - factor.rank();
    return model.residualDf() - missing.length + lostRank;
  }

  public double fittedSquares() {
    return fittedSquares;
  }

  /** The coefficient of each of the contrast's directions. */
  public double[] coefficients(Contrast contrast) {
    return Kernels.dots(contrast.coordinates, coefficients, coefficients.length);
  }

  /**
   * The factor after which the squares of these coefficients add up to the tested sum of squares,
   * or NaN if too few values are left for the test. One factor for all lets them turn with the
   * directions, so that no coding changes a result.
   */
  public double standardizer(Contrast contrast, double[] estimates) {
    if (contrast.lacksSideWithout(missing)) {
      return Double.NaN;
    }
    int q = contrast.size();
    double[][] whitened = new double[q][];
    double[][] covariance = new double[q][q];
    for (int k = 0; k < q; k++) {
      double[] weights =
          isBySample ? Kernels.gather(contrast.directions[k], missing) : contrast.coordinates[k];
      whitened[k] = factor.whiten(weights);
      if (!factor.spans(weights, whitened[k])) {
        return Double.NaN;
      }
      for (int l = 0; l <= k; l++) {
        covariance[k][l] = Kernels.dot(whitened[k], whitened[l], factor.rank());
      }
      covariance[k][k] += isBySample ? 1 : 0;
    }
    if (q == 1) {
      return 1 / Math.sqrt(covariance[0][0]);
    }
    double length = Span.length(estimates);
    return length > 0 ? Span.length(new Semidefinite(covariance).whiten(estimates)) / length : 0;
  }

  private static int[] zeroMissing(double[] values) {
    int[] missing = new int[values.length];
    int count = 0;
    for (int j = 0; j < values.length; j++) {
      if (Double.isNaN(values[j])) {
        missing[count++] = j;
        values[j] = 0;
      }
    }
    return Arrays.copyOf(missing, count);
  }

  private double[][] bySample(double[][] rows) {
    double[][] lower = identity(rows.length);
    for (int i = 0; i < rows.length; i++) {
      for (int l = 0; l <= i; l++) {
        lower[i][l] -= Kernels.dot(rows[i], rows[l], model.rank());
      }
    }
    return lower;
  }

  private double[][] byColumn(double[][] rows) {
    double[][] lower = identity(model.rank());
    for (double[] row : rows) {
      for (int k = 0; k < row.length; k++) {
        Kernels.addOne(lower[k], -row[k], row, k + 1);
      }
    }
    return lower;
  }

  private static double[][] identity(int size) {
    double[][] lower = new double[size][];
    for (int i = 0; i < size; i++) {
      lower[i] = new double[i + 1];
      lower[i][i] = 1;
    }
    return lower;
  }
}
