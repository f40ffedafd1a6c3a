package org.tellipsoid.method;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.inference.TTest;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;

/** Test data in two groups coded 0 and 1, with its statistics by way of Commons Math. */
record Study(double[][] rows, int[] groups) {
  /** Genes that share two factors, in groups of unequal size. */
  static Study random(long seed, int genes, int samples) {
    var random = new Random(seed);
    double[][] factors = new double[2][samples];
    Arrays.stream(factors).forEach(f -> Arrays.setAll(f, j -> random.nextGaussian()));
    double[][] rows = new double[genes][samples];
    for (double[] row : rows) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      Arrays.setAll(row, j -> 8 + a * factors[0][j] + b * factors[1][j] + random.nextGaussian());
    }
    return new Study(rows, IntStream.range(0, samples).map(j -> j % 3 == 0 ? 1 : 0).toArray());
  }

  ExpressionMatrix matrix() {
    return ExpressionMatrix.ofRows(rows);
  }

  Design design() {
    return Design.twoGroups(groups);
  }

  Ranking ranking() {
    return Tellipsoid.withDefaults().rank(matrix(), design());
  }

  double[] t() {
    return Arrays.stream(rows)
        .mapToDouble(row -> new TTest().homoscedasticT(inGroup(row, 1), inGroup(row, 0)))
        .toArray();
  }

  /** The m × m correlation of the residuals, plus the ridge on its diagonal. */
  RealMatrix correlation(double ridge) {
    RealMatrix residuals = MatrixUtils.createRealMatrix(groups.length, rows.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < groups.length; j++) {
        residuals.setEntry(j, i, rows[i][j] - StatUtils.mean(inGroup(rows[i], groups[j])));
      }
    }
    return new PearsonsCorrelation()
        .computeCorrelationMatrix(residuals)
        .add(MatrixUtils.createRealIdentityMatrix(rows.length).scalarMultiply(ridge));
  }

  private double[] inGroup(double[] row, int group) {
    return IntStream.range(0, row.length)
        .filter(j -> groups[j] == group)
        .mapToDouble(j -> row[j])
        .toArray();
  }
}
