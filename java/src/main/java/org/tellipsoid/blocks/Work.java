package org.tellipsoid.blocks;

/**
 * What a pass costs for one gene of n samples, in rough nanoseconds. A method adds up the passes
 * that it will make, so that its progress is even. Only the ratios matter.
 */
public final class Work {
  /** Sorting the genes, or finding their p-values. */
  public static final double RANKING = 150;

  /** Evaluating a gene under one other gene's densities, in the ODP. */
  public static final double PER_DENSITY = 3;

  /** The arithmetic on each gene's figures that follows a pass. */
  private static final double PER_GENE = 60;

  private static final double PER_VALUE = 1.5;
  private static final double PER_MULTIPLICATION = 0.045;

  private Work() {}

  /** Reading a gene, and a few operations on each value. */
  public static double reading(int n) {
    return PER_GENE + PER_VALUE * n;
  }

  /** One vector's part of a pass, which is less in a batch and more alone. */
  public static double perVector(int n) {
    return reading(n) / 4;
  }

  /** Reading a gene, taking its residuals, and this many multiplications. */
  public static double multiplying(int n, double multiplications) {
    return 2 * reading(n) + PER_MULTIPLICATION * multiplications;
  }

  /** A pass for a Gram matrix, or for the product with a triangular one. */
  public static double triangle(int n) {
    return multiplying(n, n * (n / 2.0));
  }
}
