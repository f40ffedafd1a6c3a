package org.tellipsoid.bridge;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import org.tellipsoid.parallel.Spares;

/** Keeps the slabs in memory. */
final class HeapStore extends MatrixStore {
  private static final Spares<double[]> SPARES = new Spares<>();

  private final NavigableMap<Integer, double[]> slabByFirstGene = new ConcurrentSkipListMap<>();

  HeapStore(int genes, int samples) {
    super(genes, samples);
  }

  @Override
  void store(int first, int count, double[] slab) {
    slabByFirstGene.put(first, count == genes() ? slab : moveToSpare(slab));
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
    SPARES.replaceWith(slabByFirstGene.values());
    slabByFirstGene.clear();
  }

  /** The slab itself then dies young, and its pages serve the next one. */
  private static double[] moveToSpare(double[] slab) {
    double[] home = SPARES.take(spare -> spare.length == slab.length).orElse(slab);
    System.arraycopy(slab, 0, home, 0, slab.length);
    return home;
  }
}
