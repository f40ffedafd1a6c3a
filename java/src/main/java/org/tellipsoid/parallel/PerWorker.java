package org.tellipsoid.parallel;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;

/** A buffer for each worker, allocated on its own thread so that no two share a cache line. */
public final class PerWorker<T> {
  private final AtomicReferenceArray<T> buffers;
  private final Supplier<T> factory;

  public PerWorker(Workers workers, Supplier<T> factory) {
    buffers = new AtomicReferenceArray<>(workers.threads());
    this.factory = factory;
  }

  public T get(int worker) {
    return buffers.updateAndGet(worker, buffer -> buffer == null ? factory.get() : buffer);
  }
}
