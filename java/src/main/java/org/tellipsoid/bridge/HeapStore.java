package org.tellipsoid.bridge;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Keeps the slabs in memory.
 *
 * <p>The slabs of a finished analysis are garbage that may lie uncollected for long, while the next
 * analysis pays for untouched pages. So they are offered for reuse, through weak references that
 * keep nothing alive.
 */
final class HeapStore extends MatrixStore {
  private static final Queue<WeakReference<double[]>> SPENT = new ConcurrentLinkedQueue<>();

  private final NavigableMap<Integer, double[]> slabByFirstGene = new ConcurrentSkipListMap<>();

  HeapStore(int genes, int samples) {
    super(genes, samples);
  }

  @Override
  void store(int first, int count, double[] slab) {
    slabByFirstGene.put(first, count == genes() ? slab : moveToSpent(slab));
  }

  @Override
  public void read(int first, int count, double[][] columns) {
    for (int done = 0; done < count; ) {
      Map.Entry<Integer, double[]> entry =
          Objects.requireNonNull(slabByFirstGene.floorEntry(first + done));
      double[] slab = entry.getValue();
      int height = slab.length / samples();
      int offset = first + done - entry.getKey();
      int length = Math.min(count - done, height - offset);
      for (int j = 0; j < samples(); j++) {
        System.arraycopy(slab, j * height + offset, columns[j], done, length);
      }
      done += length;
    }
  }

  @Override
  public void close() {
    SPENT.clear();
    slabByFirstGene.values().forEach(slab -> SPENT.add(new WeakReference<>(slab)));
    slabByFirstGene.clear();
  }

  private static double[] moveToSpent(double[] slab) {
    WeakReference<double[]> reference = SPENT.poll();
    double[] spent = reference == null ? null : reference.get();
    if (spent == null || spent.length != slab.length) {
      return slab;
    }
    System.arraycopy(slab, 0, spent, 0, slab.length);
    return spent;
  }
}
