package org.tellipsoid.parallel;

import java.lang.ref.WeakReference;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;

/**
 * Buffers that one analysis leaves for the next. They are garbage that may lie uncollected for
 * long, while new ones would cost untouched pages. The references are weak, and keep nothing alive.
 */
public final class Spares<T> {
  private final Queue<WeakReference<T>> queue = new ConcurrentLinkedQueue<>();

  /** Offers these in place of the earlier ones. The caller must not use them again. */
  public void replaceWith(Iterable<T> buffers) {
    queue.clear();
    buffers.forEach(buffer -> queue.add(new WeakReference<>(buffer)));
  }

  /** The next buffer, if it still exists and fits. No other caller gets it. */
  public Optional<T> take(Predicate<T> fits) {
    return Optional.ofNullable(queue.poll()).map(WeakReference::get).filter(fits);
  }
}
