package org.tellipsoid.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** The factor L of A + ridge I = LLᵀ, for a positive semi-definite A. */
public final class Cholesky {
  private static final int MAX_ATTEMPTS = 8;

  private final DMatrixRMaj factor;

  private Cholesky(DMatrixRMaj factor) {
    this.factor = factor;
  }

  /**
   * Factors the leading size × size block of a matrix given by its lower triangle. If A is singular
   * and its rounding error exceeds the ridge, the ridge grows tenfold until the factor is sound.
   */
  public static Cholesky of(double[][] lower, int size, double ridge) {
    var decomposition = new CholeskyDecompositionInner_DDRM(true);
    double added = ridge;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      DMatrixRMaj matrix = Symmetric.fromLower(lower, size, added);
      if (decomposition.decompose(matrix) && hasSoundPivots(decomposition.getT(), added)) {
        return new Cholesky(decomposition.getT());
      }
      added *= 10;
    }
    throw new ArithmeticException("The matrix is not positive semi-definite.");
  }

  /** EJML accepts tiny and NaN pivots. In exact arithmetic no squared pivot is below the ridge. */
  private static boolean hasSoundPivots(DMatrixRMaj factor, double ridge) {
    return IntStream.range(0, factor.numRows)
        .mapToDouble(i -> factor.get(i, i))
        .allMatch(pivot -> Double.isFinite(pivot) && pivot * pivot >= ridge / 2);
  }

  /** Solves (A + ridge I) x = b, reading the first size entries of b. */
  public double[] solve(double[] b) {
    int size = factor.numRows;
    double[] x = Arrays.copyOf(b, size);
    TriangularSolver_DDRM.solveL(factor.data, x, size);
    TriangularSolver_DDRM.solveTranL(factor.data, x, size);
    return x;
  }

  /** The lower triangle of L⁻¹, which whitens vectors whose covariance is A. */
  public double[][] inverseFactor() {
    DMatrixRMaj inverse = factor.copy();
    TriangularSolver_DDRM.invertLower(inverse.data, inverse.numRows);
    int size = inverse.numRows;
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(inverse.data, i * size, i * size + i + 1));
    return rows;
  }
}
