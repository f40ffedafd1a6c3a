package org.tellipsoid.method;

import java.util.Collections;
import java.util.List;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.parallel.Lazy;
import org.tellipsoid.stats.VariancePrior;

/** limma's posterior variances, which serve any contrast. */
final class Moderated {
  final Values variances;
  final double priorDf;
  private final Values inverseDfOfT;
  private final Lazy<Values> inverseDfOfF;

  Moderated(Evidence study) {
    Values df = study.df();
    VariancePrior prior = VariancePrior.fit(study.variances(), df, study.trend());
    variances = prior.moderate(study.variances(), df);
    priorDf = prior.df();
    // limma limits the degrees of freedom of t to those of all genes together, but not those of F.
    double most = df.sum();
    inverseDfOfT = df.map(d -> 1 / Math.min(d + priorDf, most));
    inverseDfOfF = new Lazy<>(() -> df.map(d -> 1 / (d + priorDf)));
  }

  /** limma's estimate: the contrasts as they are. */
  Estimate estimate(List<Values> contrasts) {
    int q = contrasts.size();
    return new Estimate(
        contrasts, Collections.nCopies(q, variances), q == 1 ? inverseDfOfT : inverseDfOfF.get());
  }
}
