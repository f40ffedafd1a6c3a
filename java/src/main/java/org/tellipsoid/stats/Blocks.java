package org.tellipsoid.stats;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tellipsoid.data.ExpressionMatrix;
import org.tellipsoid.linalg.Tiles;
import org.tellipsoid.parallel.PerWorker;
import org.tellipsoid.parallel.Spares;
import org.tellipsoid.parallel.Workers;

/**
 * A matrix as numbered blocks of genes, under one model. Each visit reads its block afresh, but a
 * small matrix keeps its residuals. The shape alone decides, so no heap size changes the rounding.
 */
final class Blocks {
  /** Memory streams faster along longer rows, so the height doubles if the block stays cached. */
  private static final int HEIGHT = 256;

  private static final int CACHED_VALUES = 1 << 16;
  private static final int MAX_KEPT_VALUES = 1 << 21;
  private static final Spares<Panel> SPARES = new Spares<>();

  final ExpressionMatrix matrix;
  final LinearModel model;
  private final int height;
  private final PerWorker<Block> visitors;
  private final PerWorker<Panel> passing;

  /** An entry for each block if the residuals are kept, and otherwise empty. */
  private final @Nullable Panel[] kept;

  Blocks(ExpressionMatrix matrix, LinearModel model, Workers workers) {
    this.matrix = matrix;
    this.model = model;
    boolean isNarrow = model.samples() <= CACHED_VALUES / (2 * HEIGHT);
    height = Math.min(matrix.genes(), isNarrow ? 2 * HEIGHT : HEIGHT);
    visitors = new PerWorker<>(workers, () -> new Block(model, height));
    passing = new PerWorker<>(workers, () -> new Panel(model.samples(), height));
    boolean isSmall = matrix.genes() <= MAX_KEPT_VALUES / Tiles.padded(model.samples());
    kept = new Panel[isSmall ? count() : 0];
    workers.afterClosing(
        () -> SPARES.replaceWith(Arrays.stream(kept).filter(Objects::nonNull).toList()));
  }

  /** The same blocks and buffers under another model, whose residuals are not kept. */
  Blocks(Blocks original, LinearModel model) {
    matrix = original.matrix;
    this.model = model;
    height = original.height;
    visitors = original.visitors;
    passing = original.passing;
    kept = new Panel[0];
  }

  int count() {
    return 1 + (matrix.genes() - 1) / height;
  }

  Block values(int worker, int index) {
    Panel panel = index < kept.length ? panelToKeep(index) : passing.get(worker);
    Block block = visit(worker, index, panel);
    panel.read(matrix, block.first, block.count);
    return block;
  }

  /** The residuals if they are at hand, and otherwise the values. */
  Block valuesOrResiduals(int worker, int index) {
    Panel panel = index < kept.length ? kept[index] : null;
    return panel == null ? values(worker, index) : visit(worker, index, panel);
  }

  private Block visit(int worker, int index, Panel panel) {
    Block block = visitors.get(worker);
    int first = index * height;
    block.moveTo(panel, first, Math.min(height, matrix.genes() - first), model);
    return block;
  }

  private Panel panelToKeep(int index) {
    int samples = model.samples();
    Panel panel =
        SPARES
            .take(spare -> spare.fits(samples, height))
            .orElseGet(() -> new Panel(samples, height));
    kept[index] = panel;
    return panel;
  }
}
