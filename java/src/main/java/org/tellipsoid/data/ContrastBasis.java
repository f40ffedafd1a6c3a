package org.tellipsoid.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Independent contrasts L of a design X as a change of basis. The columns XL(LᵀL)⁻¹ are tested, and
 * have the coefficients Lᵀβ. The columns XN are adjusted for, where LᵀN = 0. A column of X that has
 * no weight stays as it is, so that rounding cannot make equal rows differ.
 */
final class ContrastBasis {
  private static final double RANK_TOLERANCE = 1e-7;

  final List<double[]> tested;
  final List<double[]> adjusted;

  ContrastBasis(List<double[]> columns, double[][] contrasts) {
    IntPredicate isTouched = k -> Arrays.stream(contrasts).anyMatch(weights -> weights[k] != 0);
    int[] touched = IntStream.range(0, columns.size()).filter(isTouched).toArray();
    RealMatrix design = matrix(IntStream.of(touched).mapToObj(columns::get));
    RealMatrix weights =
        matrix(
            Stream.of(contrasts).map(c -> IntStream.of(touched).mapToDouble(k -> c[k]).toArray()));
    var squares = new LUDecomposition(weights.multiply(weights.transpose()), 0);
    tested = List.of(squares.getSolver().solve(weights.multiply(design)).getData());
    double[][] rotated =
        new QRDecomposition(weights.transpose()).getQT().multiply(design).getData();
    adjusted =
        Stream.concat(
                IntStream.range(0, columns.size())
                    .filter(isTouched.negate())
                    .mapToObj(columns::get),
                Stream.of(rotated).skip(contrasts.length))
            .toList();
  }

  /** Copies of the contrasts that do not follow from those before them. */
  static List<double[]> independent(double[][] contrasts) {
    requireWeights(contrasts);
    List<double[]> kept = new ArrayList<>();
    List<RealVector> basis = new ArrayList<>();
    for (double[] weights : contrasts) {
      RealVector rest = MatrixUtils.createRealVector(weights).unitVector();
      for (RealVector unit : basis) {
        rest = rest.combine(1, -rest.dotProduct(unit), unit);
      }
      if (rest.getNorm() > RANK_TOLERANCE) {
        basis.add(rest.unitVector());
        kept.add(weights.clone());
      }
    }
    return List.copyOf(kept);
  }

  private static RealMatrix matrix(Stream<double[]> rows) {
    return MatrixUtils.createRealMatrix(rows.toArray(double[][]::new));
  }

  private static void requireWeights(double[][] contrasts) {
    if (contrasts.length == 0) {
      throw new IllegalArgumentException("Give at least one contrast.");
    }
    for (double[] weights : contrasts) {
      if (weights.length != contrasts[0].length
          || !Arrays.stream(weights).allMatch(Double::isFinite)
          || Arrays.stream(weights).allMatch(weight -> weight == 0)) {
        throw new IllegalArgumentException(
            "A contrast needs a finite weight for each column, not all zero, unlike %s."
                .formatted(Arrays.toString(weights)));
      }
    }
  }
}
