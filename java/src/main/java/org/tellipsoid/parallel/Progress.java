package org.tellipsoid.parallel;

import java.util.function.DoubleConsumer;

/** The share of an analysis's expected work that is done. It never falls, and stops at 1. */
public final class Progress {
  private final DoubleConsumer listener;
  private double left;
  private double share;

  public Progress(double expected, DoubleConsumer listener) {
    left = expected;
    this.listener = listener;
  }

  public synchronized void advance(double work) {
    share = work < left ? Math.min(1, share + (1 - share) * work / left) : 1;
    left -= work;
    listener.accept(share);
  }

  /** Spreads the rest of the way over this much more work. */
  public synchronized void expect(double work) {
    left += work;
  }
}
