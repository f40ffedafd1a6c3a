package org.tellipsoid.method;

import java.util.OptionalDouble;
import org.tellipsoid.data.Design;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.parallel.Workers;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.LinearModel;
import org.tellipsoid.stats.Residuals;

/**
 * This project's variant of {@link Tellipsoid}, which is not peer reviewed. It predicts each gene's
 * chance shift by robust regression over all genes, moderates the variances, and gives p-values.
 *
 * <p>Instances are immutable.
 */
public final class AdaptiveTellipsoid {
  private static final AdaptiveTellipsoid DEFAULTS = new AdaptiveTellipsoid(OptionalDouble.empty());
  private static final int MIN_GENES = 20;
  private static final int TYPICAL_PASSES = 20;

  private final OptionalDouble keep;

  private AdaptiveTellipsoid(OptionalDouble keep) {
    this.keep = keep;
  }

  /** Estimates the share to keep from the data. */
  public static AdaptiveTellipsoid withDefaults() {
    return DEFAULTS;
  }

  /**
   * Keeps this share of the shift along co-expression axes: 0 treats all of it as chance or batch,
   * and 1 gives limma's moderated t.
   */
  public AdaptiveTellipsoid withKeep(double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException("keep must be from 0 to 1, not " + share + ".");
    }
    return new AdaptiveTellipsoid(OptionalDouble.of(share));
  }

  public Ranking rank(ExpressionMatrix matrix, Design design) {
    return rank(matrix, design, Execution.withDefaults());
  }

  public Ranking rank(ExpressionMatrix matrix, Design design, Execution execution) {
    var model = new LinearModel(design);
    try (Workers workers = execution.start(TYPICAL_PASSES)) {
      var data = new Residuals(matrix, model, workers);
      GeneFits fits = GeneFits.of(data);
      requireEnoughGenes(fits.testedCount(), model.samples());
      Scores scores = new AdaptiveEstimate(data, fits, workers).scores(keep);
      return new Ranking(matrix, fits, scores, workers);
    }
  }

  private static void requireEnoughGenes(int genes, int samples) {
    int needed = Math.max(MIN_GENES, samples);
    if (genes < needed) {
      throw new IllegalArgumentException(
          ("The adaptive method learns from the other genes, and needs at least %d usable ones"
                  + " for %d samples, not %d. Give it more genes, or use limma.")
              .formatted(needed, samples, genes));
    }
  }
}
