package org.tellipsoid.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.parallel.Workers;

/** An orthonormal basis that grows a vector at a time, and passes over the redundant ones. */
public final class Span {
  /** A column is redundant if this share of its length is new, as in R's lm(). */
  static final double RANK_TOLERANCE = 1e-7;

  private final List<double[]> basis = new ArrayList<>();

  /** Each accepted vector in terms of the basis so far: the columns of R in X = QR. */
  private final List<double[]> triangle = new ArrayList<>();

  /** A new span of the first vectors. */
  Span leading(int count) {
    var copy = new Span();
    copy.basis.addAll(basis.subList(0, count));
    copy.triangle.addAll(triangle.subList(0, count));
    return copy;
  }

  /** Returns the length of the vector's new part, or zero if the vector is redundant. */
  public double add(double[] vector) {
    return add(vector, length(vector));
  }

  /** As {@link #add(double[])}, for a vector that was computed from one of this length. */
  double add(double[] vector, double scale) {
    Workers.checkCancelled();
    double[] coordinates = new double[rank() + 1];
    double[] rest = residual(vector, coordinates);
    double length = length(rest);
    if (!(length > RANK_TOLERANCE * scale)) {
      return 0;
    }
    for (int j = 0; j < rest.length; j++) {
      rest[j] /= length;
    }
    coordinates[rank()] = length;
    basis.add(rest);
    triangle.add(coordinates);
    return length;
  }

  public int rank() {
    return basis.size();
  }

  /** The part of a vector outside the span. */
  public double[] residual(double[] vector) {
    return residual(vector, new double[rank()]);
  }

  boolean contains(double[] vector) {
    return length(residual(vector)) <= RANK_TOLERANCE * length(vector);
  }

  /** The basis vectors themselves. */
  double[][] basis() {
    return basis.toArray(double[][]::new);
  }

  /** R⁻ᵀw: weights on the accepted vectors' coefficients, as weights on the coordinates. */
  double[] onCoordinates(double[] weights) {
    double[] result = Arrays.copyOf(weights, rank());
    for (int k = 0; k < result.length; k++) {
      double[] column = triangle.get(k);
      result[k] = (result[k] - Kernels.dot(column, result, k)) / column[k];
    }
    return result;
  }

  static double length(double[] vector) {
    return Math.sqrt(Kernels.dot(vector, vector, vector.length));
  }

  private double[] residual(double[] vector, double[] coordinates) {
    double[] rest = vector.clone();
    // Gram-Schmidt is orthogonal to rounding error only when it is done twice.
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < rank(); k++) {
        double[] q = basis.get(k);
        double along = Kernels.dot(q, rest, q.length);
        Kernels.addOne(rest, -along, q, q.length);
        coordinates[k] += along;
      }
    }
    return rest;
  }
}
