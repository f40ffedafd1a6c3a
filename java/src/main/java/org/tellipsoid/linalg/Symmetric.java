package org.tellipsoid.linalg;

import org.ejml.data.DMatrixRMaj;

final class Symmetric {
  private Symmetric() {}

  /** The leading size × size block of a matrix given by its lower triangle, plus ridge × I. */
  static DMatrixRMaj fromLower(double[][] lower, int size, double ridge) {
    var matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix.unsafe_set(i, j, lower[i][j]);
        matrix.unsafe_set(j, i, lower[i][j]);
      }
      matrix.unsafe_set(i, i, lower[i][i] + ridge);
    }
    return matrix;
  }
}
