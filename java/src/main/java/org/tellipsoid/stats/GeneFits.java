package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.data.GeneStatus;
import org.tellipsoid.data.UnusableValueException;
import org.tellipsoid.linalg.Kernels;

/** The least-squares fit of every gene. The arrays are in input order and are not to be changed. */
public final class GeneFits {
  public final GeneStatus[] status;

  /** The ordinary t of the tested coefficient, or NaN if the gene is not tested. */
  public final double[] t;

  /** The tested coefficient, or NaN if the gene has too few values. */
  public final double[] effect;

  /** The mean of the observed values. */
  public final double[] mean;

  /** The residual sum of squares. */
  public final double[] squares;

  /** The residual degrees of freedom, which missing values reduce. */
  public final int[] df;

  private final LinearModel model;
  private int testedCount;
  private double pooledDf;

  private GeneFits(LinearModel model, int genes) {
    this.model = model;
    status = new GeneStatus[genes];
    t = new double[genes];
    effect = new double[genes];
    mean = new double[genes];
    squares = new double[genes];
    df = new int[genes];
    Arrays.fill(status, GeneStatus.OK);
    Arrays.fill(df, model.residualDf());
  }

  /** Fits every gene in one pass. */
  public static GeneFits of(Residuals data) {
    var fits = new GeneFits(data.model(), data.matrix().genes());
    fits.fitAll(data);
    for (int i = 0; i < fits.genes(); i++) {
      if (Double.isInfinite(fits.mean[i])) {
        throw unusableValue(data.matrix(), i);
      }
    }
    return fits;
  }

  /** Fits permuted labels, leaving out the genes that this fit left out. */
  public GeneFits refit(Residuals permuted) {
    var fits = new GeneFits(permuted.model(), genes());
    System.arraycopy(status, 0, fits.status, 0, genes());
    fits.fitAll(permuted);
    return fits;
  }

  public int genes() {
    return t.length;
  }

  public boolean isTested(int gene) {
    return status[gene] == GeneStatus.OK;
  }

  public int testedCount() {
    return testedCount;
  }

  /** The residual degrees of freedom of all tested genes together. */
  public double pooledDf() {
    return pooledDf;
  }

  public double[] variances() {
    double[] variances = new double[genes()];
    Arrays.setAll(variances, this::variance);
    return variances;
  }

  /** The residual variance, or NaN if the gene is not tested. */
  public double variance(int gene) {
    return isTested(gene) ? squares[gene] / df[gene] : Double.NaN;
  }

  /** The effect scaled to have the variance of one value. */
  public double contrast(int gene) {
    return t[gene] * Math.sqrt(variance(gene));
  }

  /** A sum of squares of the gene that is no larger than this is rounding error. */
  public double roundingSquares(int gene) {
    return roundingShare() * (squares[gene] + model.samples() * mean[gene] * mean[gene]);
  }

  private double roundingShare() {
    double error = 8 * model.samples() * Math.ulp(1.0);
    return error * error;
  }

  private void fitAll(Residuals data) {
    data.forEachUnfitted(this::fit);
    for (int i = 0; i < genes(); i++) {
      if (isTested(i)) {
        testedCount++;
        pooledDf += df[i];
      }
    }
  }

  private void fit(Block block) {
    recordMeans(block);
    double[] contrast = new double[block.count];
    double[] fitted = new double[block.count];
    block.residualize(
        (g, residuals, fit) -> {
          int i = block.first + g;
          contrast[g] = fit.lastCoordinate();
          fitted[g] = fit.fittedSquares();
          effect[i] = fit.lastCoefficient() / model.testedLength;
          df[i] = fit.df;
          if (fit.df < 1 || !fit.lastIsEstimable() || lacksGroup(residuals)) {
            status[i] = GeneStatus.TOO_FEW_VALUES;
          }
        });
    // Incomplete genes have zero coordinates here, so adding these serves both kinds of gene.
    double[][] coordinates = block.projection.coordinates;
    double[] residualSquares = block.squaredLengths();
    for (double[] coordinate : coordinates) {
      Kernels.addSquares(fitted, coordinate, block.count);
    }
    for (int g = 0; g < block.count; g++) {
      double last = coordinates[coordinates.length - 1][g];
      effect[block.first + g] += last / model.testedLength;
      record(block.first + g, contrast[g] + last, fitted[g], residualSquares[g]);
    }
  }

  private void record(int i, double contrast, double fittedSquares, double residualSquares) {
    squares[i] = residualSquares;
    if (!Double.isFinite(fittedSquares + residualSquares)) {
      mean[i] = Double.POSITIVE_INFINITY;
    }
    if (isTested(i) && residualSquares <= roundingShare() * fittedSquares) {
      status[i] = GeneStatus.NO_VARIANCE;
    }
    if (status[i] == GeneStatus.TOO_FEW_VALUES) {
      effect[i] = Double.NaN;
    }
    t[i] = contrast / Math.sqrt(variance(i));
  }

  private void recordMeans(Block block) {
    double[] ones = new double[model.samples()];
    Arrays.fill(ones, 1);
    double[] sums = block.times(ones);
    for (int g = 0; g < block.count; g++) {
      mean[block.first + g] =
          Double.isNaN(sums[g]) ? observedMean(block.columns(), g) : sums[g] / ones.length;
    }
  }

  private static double observedMean(double[][] columns, int g) {
    double sum = 0;
    int observed = 0;
    for (double[] column : columns) {
      if (!Double.isNaN(column[g])) {
        sum += column[g];
        observed++;
      }
    }
    return sum / observed;
  }

  /** Whether missing values leave a group with fewer than two. */
  private boolean lacksGroup(double[] residuals) {
    int[] observed = new int[2];
    int[] missing = new int[2];
    for (int j = 0; j < model.groups.length; j++) {
      int[] tally = Double.isNaN(residuals[j]) ? missing : observed;
      tally[model.groups[j]]++;
    }
    return (observed[0] < 2 && missing[0] > 0) || (observed[1] < 2 && missing[1] > 0);
  }

  private static UnusableValueException unusableValue(ExpressionMatrix matrix, int gene) {
    double[][] values = new double[matrix.samples()][1];
    matrix.read(gene, 1, values);
    int sample =
        IntStream.range(0, values.length)
            .boxed()
            .filter(j -> !Double.isNaN(values[j][0]))
            .max(Comparator.comparingDouble(j -> Math.abs(values[j][0])))
            .orElseThrow();
    return new UnusableValueException(gene, sample, values[sample][0]);
  }
}
