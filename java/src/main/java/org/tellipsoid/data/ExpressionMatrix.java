package org.tellipsoid.data;

/**
 * Expression values on a log-like scale, genes by samples. NaN marks a missing value.
 *
 * <p>The engine reads a few hundred genes at a time, so an implementation need not hold the matrix
 * in memory. It is read from several threads at once.
 */
public interface ExpressionMatrix {
  int genes();

  int samples();

  /** Copies the value of gene {@code first + g} in sample j to {@code columns[j][g]}. */
  void read(int first, int count, double[][] columns);

  /** A view, without a copy, of one array per gene. */
  static ExpressionMatrix ofRows(double[]... rows) {
    return new RowMatrix(rows);
  }
}
