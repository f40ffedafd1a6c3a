package org.tellipsoid.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;

/**
 * The threads of one analysis, which is a series of passes over numbered tasks. Interrupting the
 * calling thread ends a pass with a {@link CancellationException}.
 */
public final class Workers implements AutoCloseable {
  /** One piece of a pass. No two tasks run at once with the same worker number. */
  @FunctionalInterface
  public interface Task {
    void run(int worker, int index) throws InterruptedException;
  }

  private final int threads;
  private final ExecutorService pool;
  private final DoubleConsumer progress;
  private final long expectedPasses;
  private long passes;

  /** Progress is the share of the expected passes that is done, and stops at 1. */
  public Workers(int threads, long expectedPasses, DoubleConsumer progress) {
    this.threads = threads;
    this.expectedPasses = expectedPasses;
    this.progress = progress;
    pool = Executors.newFixedThreadPool(threads, Workers::daemon);
  }

  private static Thread daemon(Runnable work) {
    var thread = new Thread(work, "tellipsoid-worker");
    thread.setDaemon(true);
    return thread;
  }

  /** For long tasks to call now and then, so that cancelling is prompt. */
  public static void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The analysis was interrupted.");
    }
  }

  public int threads() {
    return threads;
  }

  public void forEach(int tasks, Task task) {
    var next = new AtomicInteger();
    double passesBefore = (double) passes++;
    CompletionService<Boolean> running = new ExecutorCompletionService<>(pool);
    for (int w = 0; w < threads; w++) {
      int worker = w;
      var unused =
          running.submit(
              () -> {
                for (int i = next.getAndIncrement(); i < tasks; i = next.getAndIncrement()) {
                  checkCancelled();
                  task.run(worker, i);
                  progress.accept(Math.min(1, (passesBefore + (i + 1.0) / tasks) / expectedPasses));
                }
                return true;
              });
    }
    awaitAll(running);
  }

  /** A pass over items too small to be tasks of their own. */
  public void forEachItem(int items, int itemsPerTask, Task item) {
    forEach(
        1 + (items - 1) / itemsPerTask,
        (worker, task) -> {
          int first = task * itemsPerTask;
          for (int i = 0; i < Math.min(itemsPerTask, items - first); i++) {
            item.run(worker, first + i);
          }
        });
  }

  /** Runs each task, then merges its worker's result in task order, which fixes the rounding. */
  public void forEachMergedInOrder(int tasks, Task task, IntConsumer merge) {
    var turns = new Turns();
    forEach(
        tasks,
        (worker, index) -> {
          task.run(worker, index);
          turns.take(index, () -> merge.accept(worker));
        });
  }

  private void awaitAll(CompletionService<Boolean> running) {
    try {
      for (int w = 0; w < threads; w++) {
        running.take().get();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      checkCancelled();
    } catch (ExecutionException e) {
      throw unchecked(e);
    }
  }

  /** What a task threw, to be thrown again on the thread that waited for it. */
  public static RuntimeException unchecked(ExecutionException failure) {
    if (failure.getCause() instanceof Error error) {
      throw error;
    }
    return failure.getCause() instanceof RuntimeException cause
        ? cause
        : new IllegalStateException(failure.getCause());
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }

  private static final class Turns {
    private int current;

    synchronized void take(int turn, Runnable action) throws InterruptedException {
      while (current != turn) {
        wait();
      }
      action.run();
      current++;
      notifyAll();
    }
  }
}
