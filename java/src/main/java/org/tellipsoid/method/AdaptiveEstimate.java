package org.tellipsoid.method;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.parallel.Workers;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.HeldOutRegression;
import org.tellipsoid.stats.Residuals;
import org.tellipsoid.stats.Robust;
import org.tellipsoid.stats.SampleCovariance;
import org.tellipsoid.stats.StudentT;
import org.tellipsoid.stats.VariancePrior;

/** The adaptive statistic. docs/adaptive.md gives the equations and the reason for each step. */
final class AdaptiveEstimate {
  private static final double MAX_PRIOR_DF = 1e6;
  private static final double RIDGE_PER_DF = 3;

  /** τ² is as precise as a variance on one degree of freedom for this many genes. */
  private static final double GENES_PER_SCALE_DF = 6;

  private static final int GENES_PER_TASK = 1024;

  private final GeneFits fits;
  private final Workers workers;
  private final int genes;
  private final double residualDf;
  private final SampleCovariance covariance;
  private final double priorDf;

  /** limma's prior and posterior, which are the method at keep = 1. */
  private final VariancePrior plainPrior;

  private final double[] plainVariance;

  /** s: each gene's moderated noise, once the shared axes are removed. */
  private final double[] noise;

  private final HeldOutRegression regression;

  /** τ: the scale of the regression's errors. */
  private final double errorScale;

  AdaptiveEstimate(Residuals data, GeneFits fits, Workers workers) {
    this.fits = fits;
    this.workers = workers;
    genes = fits.testedCount();
    residualDf = data.model().residualDf();
    double[] df = Arrays.stream(fits.df).asDoubleStream().toArray();
    double[] variances = fits.variances();

    covariance = new SampleCovariance(data, fits);
    Supplier<VariancePrior> plain = workers.meanwhile(() -> VariancePrior.fit(variances, df));
    priorDf = Math.min(VariancePrior.fit(covariance.ownVariance, df).df(), MAX_PRIOR_DF);
    double dfShare = effectiveCount(covariance.axisWeights) / residualDf;
    double[] noiseDf = Arrays.stream(df).map(d -> d * dfShare).toArray();
    noise =
        VariancePrior.fitScale(covariance.weightedVariance, noiseDf, priorDf)
            .moderate(covariance.weightedVariance, noiseDf);
    Arrays.setAll(noise, gene -> Math.sqrt(noise[gene]));
    plainPrior = plain.get();
    plainVariance = plainPrior.moderate(variances, df);

    var errorShape = new StudentT(dfShare * fits.pooledDf() / genes + priorDf);
    double ridge = RIDGE_PER_DF * residualDf * covariance.floor();
    regression = new HeldOutRegression(data, fits, noise, ridge, errorShape);
    errorScale = Robust.centralScale(regression.errors, errorShape);
    if (!(errorScale > 0)) {
      throw new IllegalArgumentException(
          "Most genes show no difference at all, so the adaptive method has no noise to measure."
              + " Check that the groups are not copies of each other.");
    }
  }

  Scores scores(OptionalDouble givenKeep) {
    double keep = givenKeep.orElseGet(this::estimateKeep);
    double[] statistic = statisticAt(keep);
    return new Scores(
        statistic,
        new boolean[fits.genes()],
        pValues(statistic, keep),
        Map.of(
            Diagnostic.RESIDUAL_DF, residualDf,
            Diagnostic.EXPLAINED_SHARE, regression.explainedShare,
            Diagnostic.KEEP, keep));
  }

  /** ((1 − ρ) e s + ρ y) / √((1 − ρ) τ²s² + ρ s²_limma). */
  private double[] statisticAt(double keep) {
    double[] statistic = new double[fits.genes()];
    for (int i = 0; i < statistic.length; i++) {
      double effect =
          ((1 - keep) * regression.errors[i] + keep * regression.response[i]) * noise[i];
      double error = errorScale * noise[i];
      statistic[i] = effect / Math.sqrt((1 - keep) * error * error + keep * plainVariance[i]);
    }
    return statistic;
  }

  private double estimateKeep() {
    double ratio = errorScale * errorScale * (1 - regression.meanLeverage()) / covariance.floor();
    return Math.max(
        KeepEstimate.fromTail(this::statisticAt, genes, workers),
        KeepEstimate.fromBulk(ratio, covariance.precisions, genes));
  }

  private double[] pValues(double[] statistic, double keep) {
    StudentT[] nullByDf = nullDistributions(keep);
    double[] p = new double[statistic.length];
    workers.forEachItem(
        p.length,
        GENES_PER_TASK,
        (worker, i) ->
            p[i] = fits.isTested(i) ? nullByDf[fits.df[i]].twoSidedP(statistic[i]) : Double.NaN);
    return p;
  }

  /**
   * Entry d is for a gene with d residual degrees of freedom. The reciprocal df runs from the
   * adjusted statistic's at ρ = 0 to limma's at ρ = 1.
   */
  private StudentT[] nullDistributions(double keep) {
    double dfShare = effectiveCount(covariance.precisions) / residualDf;
    double smallerPrior = Math.min(priorDf, plainPrior.df());
    var distributions = new StudentT[(int) residualDf + 1];
    for (int d = 1; d < distributions.length; d++) {
      double adjusted = 1 / (d * dfShare + smallerPrior) + GENES_PER_SCALE_DF / genes;
      double plain = 1 / Math.min(d + plainPrior.df(), fits.pooledDf());
      distributions[d] = new StudentT(1 / ((1 - keep) * adjusted + keep * plain));
    }
    return distributions;
  }

  /** Satterthwaite's degrees of freedom for a sum of squares with these weights. */
  private static double effectiveCount(double[] weights) {
    double sum = Arrays.stream(weights).sum();
    return sum * sum / Kernels.dot(weights, weights, weights.length);
  }
}
