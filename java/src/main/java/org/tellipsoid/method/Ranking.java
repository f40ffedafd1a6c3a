package org.tellipsoid.method;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;
import org.tellipsoid.data.GeneStatus;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.parallel.Lazy;
import org.tellipsoid.parallel.Workers;
import org.tellipsoid.stats.BenjaminiHochberg;
import org.tellipsoid.stats.GeneFits;
import org.tellipsoid.stats.Order;
import org.tellipsoid.stats.StudentT;

/**
 * The immutable result of one test. Arrays are copies, in input order unless stated otherwise, with
 * NaN where a gene was not tested.
 */
public final class Ranking {
  private static final double CONFIDENCE = 0.95;

  private final GeneFits fits;
  private final Scores scores;
  private final int[] firstEqualSample;
  private final Lazy<Values> t;
  private final Lazy<Values> p;
  private final Lazy<Values> adjustedP;
  private final Lazy<int[]> orderByT;
  private final Lazy<int[]> order;

  Ranking(GeneFits fits, Scores scores, int[] firstEqualSample) {
    this.fits = fits;
    this.scores = scores;
    this.firstEqualSample = firstEqualSample;
    t = new Lazy<>(fits::statistic);
    p = new Lazy<>(() -> pValues(Workers.alone()));
    adjustedP = new Lazy<>(() -> scores.p() == null ? p.get() : BenjaminiHochberg.adjust(p.get()));
    orderByT = new Lazy<>(() -> Order.largestFirst(t.get()));
    order = new Lazy<>(this::sorted);
  }

  /** This ranking, with its lists worked out now instead of when they are first asked for. */
  Ranking prepared(Workers workers) {
    p.get(() -> pValues(workers));
    List<Lazy<?>> lists = List.of(order, adjustedP);
    workers.forEach(lists.size(), (worker, k) -> lists.get(k).get());
    return this;
  }

  /** The same test ranked by one effect alone, as a fresh fit with a keep of 0 or 1 would be. */
  public Ranking by(Effect effect) {
    Scores only = Scores.of(effects().only(effect), scores.diagnostics());
    var ranking = new Ranking(fits, only, firstEqualSample);
    return scores.threshold() > 0 ? ranking.beyond(scores.threshold()) : ranking;
  }

  /**
   * The test that the {@link #estimate} is larger in size than a threshold, as in limma's treat().
   * The genes go by their p-values.
   */
  public Ranking beyond(double threshold) {
    if (!(threshold >= 0 && Double.isFinite(threshold))) {
      throw new IllegalArgumentException("A threshold is a size, unlike " + threshold + ".");
    }
    var test = new Treat(estimates(), errors(), effects().blend().df(), threshold);
    return new Ranking(fits, scores.beyond(test), firstEqualSample);
  }

  /** The best tested genes, best first: as many as asked for, or as there are. */
  public List<RankedGene> top(int count) {
    return tested().limit(count).toList();
  }

  /** The list at a false discovery rate, best first. It may be empty. */
  public List<RankedGene> topAtFdr(double level) {
    if (scores.p() == null) {
      throw new IllegalStateException("There are no p-values. Rank with permutations.");
    }
    return tested().filter(gene -> gene.adjustedP() <= level).toList();
  }

  /** The genes by |statistic|, then by |t|, then in input order. */
  public int[] order() {
    return order.get().clone();
  }

  /** The genes by |t|, then in input order. */
  public int[] orderByT() {
    return orderByT.get().clone();
  }

  /** The paper's u*, or the adaptive statistic. In a joint test, their mean square. */
  public double[] statistic() {
    return scores.statistic().get().toArray();
  }

  /** The ordinary t, or F in a joint test. */
  public double[] t() {
    return t.get().toArray();
  }

  /** The tested coefficient: the log fold change, for two groups. NaN in a joint test. */
  public double[] effect() {
    return fits.effects().toArray();
  }

  /** Whether the method gives both {@link Effect effects}, as all but the paper's do. */
  public boolean hasEffects() {
    return scores.effects() != null;
  }

  /** Whether several contrasts were tested together, so that there is no one estimate. */
  public boolean isJoint() {
    return fits.contrast().size() > 1;
  }

  /** What the statistic tests, on the scale of {@link #effect}. */
  public double[] estimate() {
    return estimates().toArray();
  }

  public double[] standardError() {
    return errors().toArray();
  }

  /** The lower ends of the estimates' 95% confidence intervals. */
  public double[] lowerLimit() {
    return estimates().minus(margins()).toArray();
  }

  /** The upper ends of the estimates' 95% confidence intervals. */
  public double[] upperLimit() {
    return estimates().minus(margins().times(-1)).toArray();
  }

  /** The degrees of freedom of the statistic: those of the denominator, in a joint test. */
  public double[] df() {
    return effects().blend().df().toArray();
  }

  /** The mean of each gene's observed values. */
  public double[] mean() {
    return fits.model().means().toArray();
  }

  /** The variance of each gene's observed values about their mean, whatever the design. */
  public double[] totalVariance() {
    return fits.totalVariances().toArray();
  }

  /** Two-sided p-values, all NaN if they were not computed. */
  public double[] pValue() {
    return p.get().toArray();
  }

  /** Benjamini-Hochberg adjusted p-values, all NaN if they were not computed. */
  public double[] adjustedP() {
    return adjustedP.get().toArray();
  }

  public boolean isAssumedNull(int gene) {
    return scores.assumedNull().test(Objects.checkIndex(gene, fits.genes()));
  }

  public GeneStatus status(int gene) {
    return fits.status(gene);
  }

  /** For each sample, the first sample with the same values: itself, unless it is a duplicate. */
  public int[] firstEqualSample() {
    return firstEqualSample.clone();
  }

  /** Empty if the figure does not apply to this analysis. */
  public OptionalDouble diagnostic(Diagnostic figure) {
    Double value = scores.diagnostics().get(figure);
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  private Values pValues(Workers workers) {
    Function<Workers, Values> source = scores.p();
    return source == null ? Values.of(fits.genes(), gene -> Double.NaN) : source.apply(workers);
  }

  private int[] sorted() {
    int[] byStatistic = Order.largestFirst(scores.statistic().get(), orderByT.get());
    return scores.threshold() > 0 ? Order.smallestFirst(p.get(), byStatistic) : byStatistic;
  }

  private Stream<RankedGene> tested() {
    Values statistic = scores.statistic().get();
    return Arrays.stream(order.get())
        .filter(fits::isTested)
        .mapToObj(
            i ->
                new RankedGene(
                    i,
                    statistic.get(i),
                    t.get().get(i),
                    fits.effects().get(i),
                    adjustedP.get().get(i)));
  }

  private Effects effects() {
    Effects effects = scores.effects();
    if (effects == null) {
      throw new IllegalArgumentException(
          "The paper's method ranks genes, and has no estimates or standard errors."
              + " Use the direct or the adaptive method.");
    }
    return effects;
  }

  private Estimate single() {
    Estimate estimate = effects().blend();
    if (isJoint()) {
      throw new IllegalArgumentException(
          "A joint test has no one estimate for a gene. Test each of its contrasts on its own.");
    }
    return estimate;
  }

  private Values estimates() {
    return single().effects().get(0).times(fits.units());
  }

  private Values errors() {
    return single().variances().get(0).sqrt().times(fits.units());
  }

  private Values margins() {
    Map<Double, Double> quantiles = new HashMap<>();
    Function<Double, Double> quantile = df -> new StudentT(df).quantile((1 + CONFIDENCE) / 2);
    return errors().times(single().df().mapRuns(df -> quantiles.computeIfAbsent(df, quantile)));
  }
}
