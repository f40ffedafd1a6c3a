package org.tellipsoid.method;

import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;
import org.tellipsoid.stats.BisquareRegression;
import org.tellipsoid.stats.CoexpressionAxes;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.Residuals;
import org.tellipsoid.stats.Robust;
import org.tellipsoid.stats.SampleCovariance;
import org.tellipsoid.stats.StudentT;
import org.tellipsoid.stats.VariancePrior;

/** The steps of the adaptive method. */
final class AdaptiveEstimate {
  private AdaptiveEstimate() {}

  static Scores compute(Residuals data, GeneFits fits, OptionalDouble givenKeep) {
    SampleCovariance covariance = SampleCovariance.estimate(data, fits);
    VariancePrior prior = VariancePrior.fit(covariance.ownVariance, fits.df);
    double[] s =
        Arrays.stream(prior.moderate(covariance.ownVariance, fits.df)).map(Math::sqrt).toArray();
    double df = data.model().residualDf() + prior.df();
    var regression = new BisquareRegression(data, fits, s, df);
    double keep =
        givenKeep.orElseGet(
            () ->
                new CoexpressionAxes(covariance.lower, data.model())
                    .excessShare(regression.weights));
    double tau = Robust.centralScale(regression.errors, df);
    double[] total = new double[fits.genes()];
    Arrays.setAll(total, fits::variance);
    double[] moderated = VariancePrior.fit(total, fits.df).moderate(total, fits.df);
    double[] statistic = new double[fits.genes()];
    double[] p = new double[fits.genes()];
    for (int i = 0; i < p.length; i++) {
      double effect = (1 - keep) * regression.errors[i] * s[i] + keep * fits.contrast(i);
      statistic[i] = effect / Math.sqrt((1 - keep) * tau * tau * s[i] * s[i] + keep * moderated[i]);
      p[i] = StudentT.twoSidedP(statistic[i], fits.df[i] + prior.df());
    }
    return new Scores(
        statistic,
        new boolean[fits.genes()],
        p,
        Map.of(
            Diagnostic.RESIDUAL_DF,
            (double) data.model().residualDf(),
            Diagnostic.KEEP,
            keep,
            Diagnostic.PRIOR_DF,
            prior.df()));
  }
}
