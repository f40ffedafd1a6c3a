package org.tellipsoid.bridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tellipsoid.data.GeneStatus;
import org.tellipsoid.method.Diagnostic;
import org.tellipsoid.method.Effect;
import org.tellipsoid.method.Ranking;

/** The columns of a ranking. A prefix picks one effect, and then the test against a threshold. */
final class RankingColumns implements Columns {
  private static final Pattern NAME =
      Pattern.compile("(?:(direct|total)_(?!variance$))?(treat_)?(.*)", Pattern.DOTALL);

  private final Ranking whole;
  private final int genes;
  private final double threshold;

  /** By prefix, since the columns of one ranking share their work. */
  private final Map<String, Ranking> views = new HashMap<>();

  RankingColumns(Ranking whole, int genes, double threshold) {
    this.whole = whole;
    this.genes = genes;
    this.threshold = threshold;
  }

  @Override
  public double[] get(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      throw Columns.unknown(name);
    }
    String column = parts.group(3);
    Ranking ranking = views.computeIfAbsent(name.substring(0, parts.start(3)), p -> view(parts));
    return column(ranking, column).orElseThrow(() -> Columns.unknown(name));
  }

  private Ranking view(Matcher parts) {
    String effect = parts.group(1);
    Ranking chosen =
        effect == null ? whole : whole.by(Names.find(Effect.values(), effect).orElseThrow());
    return parts.group(2) == null ? chosen : chosen.beyond(threshold);
  }

  private Optional<double[]> column(Ranking ranking, String name) {
    return Optional.ofNullable(
        switch (name) {
          case "statistic" -> ranking.statistic();
          case "t" -> ranking.t();
          case "effect" -> ranking.effect();
          case "estimate" -> ranking.estimate();
          case "se" ->
              ranking.hasEffects() && ranking.isJoint()
                  ? each(i -> Double.NaN)
                  : ranking.standardError();
          case "df" -> ranking.df();
          case "lower" -> ranking.lowerLimit();
          case "upper" -> ranking.upperLimit();
          case "mean" -> ranking.mean();
          case "total_variance" -> ranking.totalVariance();
          case "p" -> ranking.pValue();
          case "adjusted_p" -> ranking.adjustedP();
          case "rank" -> ranks(ranking.order());
          case "t_rank" -> ranks(ranking.orderByT());
          case "assumed_null" -> each(i -> ranking.isAssumedNull(i) ? 1 : 0);
          case "status" -> each(i -> statusCode(ranking.status(i)));
          case "first_equal_sample" ->
              Arrays.stream(ranking.firstEqualSample()).mapToDouble(j -> j + 1).toArray();
          default ->
              Names.find(Diagnostic.values(), name)
                  .map(figure -> new double[] {ranking.diagnostic(figure).orElse(Double.NaN)})
                  .orElse(null);
        });
  }

  private static int statusCode(GeneStatus status) {
    return switch (status) {
      case OK -> 1;
      case TOO_FEW_VALUES -> 2;
      case NO_VARIANCE -> 3;
    };
  }

  private static double[] ranks(int[] order) {
    double[] ranks = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      ranks[order[k]] = k + 1;
    }
    return ranks;
  }

  private double[] each(IntToDoubleFunction value) {
    double[] column = new double[genes];
    Arrays.setAll(column, value);
    return column;
  }
}
