package org.tellipsoid.method;

/** Both effects of a test, and the share of their difference that its statistic keeps. */
record Effects(Estimate direct, Estimate total, double keep) {
  Effects only(Effect effect) {
    return new Effects(direct, total, effect == Effect.DIRECT ? 0 : 1);
  }

  /** What the statistic tests. */
  Estimate blend() {
    return keep == 0 ? direct : keep == 1 ? total : direct.blend(total, keep);
  }
}
