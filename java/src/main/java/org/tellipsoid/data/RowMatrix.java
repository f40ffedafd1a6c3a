package org.tellipsoid.data;

import java.util.Arrays;

final class RowMatrix implements ExpressionMatrix {
  private final double[][] rows;

  RowMatrix(double[][] rows) {
    if (rows.length == 0 || Arrays.stream(rows).anyMatch(row -> row.length != rows[0].length)) {
      throw new IllegalArgumentException("Give at least one gene, and rows of equal length.");
    }
    this.rows = rows;
  }

  @Override
  public int genes() {
    return rows.length;
  }

  @Override
  public int samples() {
    return rows[0].length;
  }

  @Override
  public void read(int first, int count, double[][] columns) {
    for (int g = 0; g < count; g++) {
      double[] row = rows[first + g];
      for (int j = 0; j < row.length; j++) {
        columns[j][g] = row[j];
      }
    }
  }
}
