package org.tellipsoid.model;

import java.util.List;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.data.UnusableValueException;

/**
 * A view with one sample for each block, its mean.
 *
 * <p>Where a block's samples differ in the design, a mean of only some of them would be biased, so
 * a missing value makes that block's mean missing.
 */
final class BlockMeans implements ExpressionMatrix {
  private final ExpressionMatrix matrix;
  private final List<int[]> blocks;
  private final List<Boolean> areReplicates;

  /** Samples have the same code if they have the same row in the design. */
  BlockMeans(ExpressionMatrix matrix, List<int[]> blocks, int[] rowCodes) {
    this.matrix = matrix;
    this.blocks = blocks;
    areReplicates = blocks.stream().map(block -> Codes.isUniform(rowCodes, block)).toList();
  }

  @Override
  public int genes() {
    return matrix.genes();
  }

  @Override
  public int samples() {
    return blocks.size();
  }

  @Override
  public void read(int first, int count, double[][] columns) {
    double[][] values = new double[matrix.samples()][count];
    matrix.read(first, count, values);
    for (int b = 0; b < blocks.size(); b++) {
      for (int g = 0; g < count; g++) {
        columns[b][g] = mean(values, b, first, g);
      }
    }
  }

  private double mean(double[][] values, int block, int first, int g) {
    double sum = 0;
    int observed = 0;
    for (int j : blocks.get(block)) {
      double value = values[j][g];
      if (Double.isInfinite(value * value)) {
        throw new UnusableValueException(first + g, j, value);
      }
      if (!areReplicates.get(block) || !Double.isNaN(value)) {
        sum += value;
        observed++;
      }
    }
    return sum / observed;
  }
}
