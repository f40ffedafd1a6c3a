package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.qr.QRDecompositionHouseholderColumn_DDRM;
import org.tellipsoid.data.Design;
import org.tellipsoid.linalg.Kernels;

/** A design in orthonormal form. The last basis vector is the contrast under test. */
public final class LinearModel {
  /** A column is redundant if this share of its length is new, as in R's lm(). */
  private static final double RANK_TOLERANCE = 1e-7;

  final double[][] basis;

  /** The length of the tested column once the others are projected out. */
  final double testedLength;

  /** Each sample's group, 0 or 1, if the tested column has two values; otherwise empty. */
  final int[] groups;

  public LinearModel(Design design) {
    double[][] columns = design.columns();
    int p = columns.length;
    int n = design.samples();
    if (n <= p) {
      throw new IllegalArgumentException(
          "A design of %d columns needs more than %d samples.".formatted(p, n));
    }
    var qr = new QRDecompositionHouseholderColumn_DDRM();
    qr.decompose(CommonOps_DDRM.transpose(new DMatrixRMaj(columns), null));
    DMatrixRMaj r = qr.getR(null, true);
    for (int k = 0; k < p; k++) {
      if (!(Math.abs(r.get(k, k)) > RANK_TOLERANCE * length(columns[k]))) {
        throw new IllegalArgumentException(
            "Design column %d (counting from 0) is a combination of those before it.".formatted(k));
      }
    }
    basis = CommonOps_DDRM.transpose(qr.getQ(null, true), null).get2DData();
    double signedLength = r.get(p - 1, p - 1);
    Arrays.setAll(basis[p - 1], j -> basis[p - 1][j] * Math.signum(signedLength));
    testedLength = Math.abs(signedLength);
    groups = groupsOf(columns[p - 1]);
  }

  private LinearModel(double[][] basis, double testedLength, int[] groups) {
    this.basis = basis;
    this.testedLength = testedLength;
    this.groups = groups;
  }

  /** This model with another column under test, unless the columns adjusted for explain it. */
  public Optional<LinearModel> testing(double[] column) {
    int last = basis.length - 1;
    double[] contrast = residual(column, last);
    double length = length(contrast);
    if (length <= RANK_TOLERANCE * length(column)) {
      return Optional.empty();
    }
    double[][] replaced = basis.clone();
    replaced[last] = Arrays.stream(contrast).map(x -> x / length).toArray();
    return Optional.of(new LinearModel(replaced, length, groupsOf(column)));
  }

  /** The part of a vector that the design does not explain. */
  double[] residual(double[] vector) {
    return residual(vector, basis.length);
  }

  private double[] residual(double[] vector, int columns) {
    int n = samples();
    double[] rest = vector.clone();
    // Gram-Schmidt is orthogonal to rounding error only when it is done twice.
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < columns; k++) {
        Kernels.addOne(rest, -Kernels.dot(basis[k], rest, n), basis[k], n);
      }
    }
    return rest;
  }

  private static double length(double[] vector) {
    return Math.sqrt(Kernels.dot(vector, vector, vector.length));
  }

  private static int[] groupsOf(double[] tested) {
    double low = Arrays.stream(tested).min().orElseThrow();
    double high = Arrays.stream(tested).max().orElseThrow();
    boolean twoValues = low < high && Arrays.stream(tested).allMatch(x -> x == low || x == high);
    return twoValues ? Arrays.stream(tested).mapToInt(x -> x == low ? 0 : 1).toArray() : new int[0];
  }

  public int samples() {
    return basis[0].length;
  }

  public int residualDf() {
    return samples() - basis.length;
  }

  /** Whether the model is a mean for each of two groups, and nothing else. */
  public boolean isTwoGroups() {
    return basis.length == 2 && groups.length > 0 && adjustsForMean();
  }

  /** Whether a constant is a combination of the columns that are not tested. */
  public boolean adjustsForMean() {
    double explained = 0;
    for (int k = 0; k < basis.length - 1; k++) {
      double sum = Arrays.stream(basis[k]).sum();
      explained += sum * sum;
    }
    return explained > samples() * (1 - RANK_TOLERANCE);
  }

  /** Each sample's group, 0 or 1, if the tested column has two values; otherwise empty. */
  public int[] groups() {
    return groups.clone();
  }

  /**
   * A Gram matrix of residuals is singular along the design. This gives those directions the
   * eigenvalue asked for, which changes no solution in the residual space.
   */
  public void fillDesignDirections(double[][] lower, double eigenvalue) {
    for (double[] q : basis) {
      for (int i = 0; i < q.length; i++) {
        Kernels.addOne(lower[i], eigenvalue * q[i], q, i + 1);
      }
    }
  }
}
