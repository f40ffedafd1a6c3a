package org.tellipsoid.data;

/** The matrix holds a value that is infinite, or whose square is. */
public final class UnusableValueException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final int gene;
  private final int sample;

  public UnusableValueException(int gene, int sample, double value) {
    super(
        "Gene %d has the value %s in sample %d (counting from 0). Mark it as missing with NaN."
            .formatted(gene, value, sample));
    this.gene = gene;
    this.sample = sample;
  }

  public int gene() {
    return gene;
  }

  public int sample() {
    return sample;
  }
}
