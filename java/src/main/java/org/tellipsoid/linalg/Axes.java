package org.tellipsoid.linalg;

import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/** The eigenvectors of a symmetric matrix that have positive eigenvalues. */
public final class Axes {
  /** The reciprocal of each eigenvalue. */
  public final double[] precisions;

  /** Each eigenvector over the root of its eigenvalue, so that together they whiten. */
  public final double[][] whitening;

  /** Decomposes the matrix that has this lower triangle. */
  public Axes(double[][] lower) {
    var eigen = new SymmetricQRAlgorithmDecomposition_DDRM(true);
    eigen.setComputeVectorsWithValues(true);
    if (!eigen.decompose(Symmetric.fromLower(lower, lower.length, 0))) {
      throw new ArithmeticException("The eigendecomposition did not converge.");
    }
    int[] axes =
        IntStream.range(0, lower.length).filter(k -> eigen.getEigenvalue(k).real > 0).toArray();
    precisions = new double[axes.length];
    whitening = new double[axes.length][lower.length];
    for (int a = 0; a < axes.length; a++) {
      precisions[a] = 1 / eigen.getEigenvalue(axes[a]).real;
      double[] direction = eigen.getEigenVector(axes[a]).data;
      Kernels.addOne(whitening[a], Math.sqrt(precisions[a]), direction, lower.length);
    }
  }
}
