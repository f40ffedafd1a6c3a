package org.tellipsoid.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.tellipsoid.blocks.Residuals;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.stats.ModelFits;
import org.tellipsoid.stats.Sizes;
import org.tellipsoid.stats.Trend;

/**
 * What the adaptive method knows of the noise of the genes that take part, whatever is tested.
 *
 * @param residuals r
 * @param variances rᵀr / df
 * @param trend what the log of a gene's prior variance is linear in
 */
record Evidence(Residuals residuals, Values variances, Values df, Trend trend) {
  /** Means that differ by less than this share of the noise are equal, as in centred data. */
  private static final double MEAN_RESOLUTION = 1e-9;

  /** A fit's evidence on some of the genes. */
  static Evidence of(
      Residuals residuals,
      ModelFits fits,
      IntPredicate genes,
      List<Values> extra,
      boolean hasTrend) {
    return of(
        residuals,
        fits.variances().where(genes),
        fits.df().where(genes),
        fits.means(),
        extra,
        hasTrend);
  }

  /** The evidence on the genes that have degrees of freedom. */
  static Evidence of(
      Residuals residuals,
      Values variances,
      Values df,
      Values means,
      List<Values> extra,
      boolean hasTrend) {
    List<Values> predictors = new ArrayList<>(extra);
    if (hasTrend) {
      double resolution = MEAN_RESOLUTION * Math.sqrt(new Sizes(variances).median());
      predictors.addAll(Trend.spline(means.where(df::has), resolution));
    }
    return new Evidence(residuals, variances, df, Trend.of(df, predictors));
  }
}
