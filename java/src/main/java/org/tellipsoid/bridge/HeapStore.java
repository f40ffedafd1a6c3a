package org.tellipsoid.bridge;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/** Keeps the slabs as they came, so that the copy out of R is the only one. */
final class HeapStore extends MatrixStore {
  private final NavigableMap<Integer, double[]> slabByFirstGene = new ConcurrentSkipListMap<>();

  HeapStore(int genes, int samples) {
    super(genes, samples);
  }

  @Override
  void store(int first, int count, double[] slab) {
    slabByFirstGene.put(first, slab);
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
    slabByFirstGene.clear();
  }
}
