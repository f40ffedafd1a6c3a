package org.tellipsoid.bridge;

import java.util.Locale;
import org.tellipsoid.blocks.Footprint;

/**
 * Where a matrix goes, and how much of it may arrive at once.
 *
 * @param onHeap whether the matrix stays in memory instead of a temporary file
 * @param slabGenes the most genes that one slab may hold
 */
record MemoryPlan(boolean onHeap, int slabGenes) {
  private static final long MAX_ARRAY_BYTES = (Integer.MAX_VALUE - 8L) * Double.BYTES;

  /** Plans for this JVM, collecting garbage first only if that could change the answer. */
  static MemoryPlan forThisJvm(int genes, int samples, long working) {
    if (!fitsOnHeap(genes, samples, Footprint.freeHeap() - working)) {
      System.gc();
    }
    return of(genes, samples, working, Footprint.freeHeap());
  }

  /** Throws as a plan would, for memory that does not depend on where the matrix goes. */
  static void require(Footprint needs) {
    if (needs.bytes() > Footprint.freeHeap()) {
      forThisJvm(needs.genes(), needs.samples(), needs.bytes());
    }
  }

  static MemoryPlan of(int genes, int samples, long working, long available) {
    if (working > available) {
      throw new OutOfMemoryError(
          "%d genes and %d samples need %s of Java memory, and %s is available."
              .formatted(genes, samples, megabytes(working), megabytes(available)));
    }
    boolean onHeap = fitsOnHeap(genes, samples, available - working);
    long slabBytes = onHeap ? MAX_ARRAY_BYTES : Math.min(MAX_ARRAY_BYTES, available / 16);
    return new MemoryPlan(
        onHeap, (int) Math.max(1, Math.min(genes, slabBytes / Double.BYTES / samples)));
  }

  static String megabytes(long bytes) {
    return String.format(Locale.ROOT, "%,d MB", (bytes + (1 << 20) - 1) >> 20);
  }

  /** Collectors need slack, and other packages share the heap, so the matrix gets half at most. */
  private static boolean fitsOnHeap(int genes, int samples, long spare) {
    return (double) genes * samples * Double.BYTES <= spare / 2.0;
  }
}
