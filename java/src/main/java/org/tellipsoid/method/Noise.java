package org.tellipsoid.method;

import org.tellipsoid.linalg.Values;
import org.tellipsoid.stats.SharedAxes;
import org.tellipsoid.stats.VariancePrior;

/**
 * Each gene's moderated noise s, once the shared axes are removed.
 *
 * @param df the degrees of freedom of a typical s², the prior's included
 */
record Noise(Values scales, double df, double priorDf, double contrastShare, double floor) {
  static final double MAX_PRIOR_DF = 1e6;

  static Noise of(Evidence study) {
    SharedAxes axes = SharedAxes.of(study.residuals(), study.variances(), study.df());
    double priorDf =
        Math.min(VariancePrior.fit(axes.own(), study.df(), study.trend()).df(), MAX_PRIOR_DF);
    Values df = study.df().map(d -> d * axes.weightedShare());
    Values variances =
        VariancePrior.fitScale(axes.weighted(), df, study.trend(), priorDf)
            .moderate(axes.weighted(), df);
    return new Noise(
        variances.sqrt(), df.mean() + priorDf, priorDf, axes.contrastShare(), axes.floor());
  }
}
