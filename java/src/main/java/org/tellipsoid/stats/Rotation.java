package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.List;
import org.tellipsoid.linalg.Axes;
import org.tellipsoid.linalg.Kernels;
import org.tellipsoid.linalg.Values;
import org.tellipsoid.model.Contrast;

/**
 * A turn of the contrasts to the eigenvectors of Σ yyᵀ, the strongest first. Robust fits depend on
 * the basis of the contrasts, and this one does not depend on how the design was coded.
 */
public final class Rotation {
  private final double[][] rows;

  private Rotation(double[][] rows) {
    this.rows = rows;
  }

  public static Rotation toAxesOf(List<Values> contrasts) {
    int q = contrasts.size();
    if (q == 1) {
      return new Rotation(new double[][] {{1}});
    }
    double[][] lower = new double[q][q];
    double trace = Double.MIN_NORMAL;
    for (int a = 0; a < q; a++) {
      for (int b = 0; b <= a; b++) {
        lower[a][b] = contrasts.get(a).times(contrasts.get(b)).sum();
      }
      trace += lower[a][a];
    }
    // Adding a multiple of I turns no axis, and keeps one along which no gene differs.
    for (int a = 0; a < q; a++) {
      lower[a][a] += trace;
    }
    var axes = new Axes(lower);
    int[] order = Order.smallestFirst(Values.adopt(axes.precisions));
    double[][] rows = new double[q][q];
    for (int a = 0; a < q; a++) {
      Kernels.addOne(
          rows[a], 1 / Math.sqrt(axes.precisions[order[a]]), axes.whitening[order[a]], q);
    }
    return new Rotation(rows);
  }

  public List<Values> apply(List<Values> contrasts) {
    return rows.length == 1 ? contrasts : Arrays.stream(rows).map(r -> mix(r, contrasts)).toList();
  }

  public Contrast apply(Contrast contrast) {
    return rows.length == 1 ? contrast : contrast.turned(rows);
  }

  private static Values mix(double[] weights, List<Values> contrasts) {
    double[] sums = new double[contrasts.get(0).size()];
    for (int k = 0; k < weights.length; k++) {
      Kernels.addOne(sums, weights[k], contrasts.get(k).toArray(), sums.length);
    }
    return Values.adopt(sums);
  }
}
