package org.tellipsoid.bridge;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import org.tellipsoid.parallel.Workers;

/**
 * The results of an analysis that runs on a thread of its own. It waits while its last result is
 * unread, so that results never pile up.
 */
final class Results implements AutoCloseable {
  private static final int STOP_MILLIS = 500;

  /** A test's number from 1, and its columns. */
  record Result(int test, Columns columns) {}

  /** Wakes a reader who is waiting when the analysis fails. */
  private static final Result FAILED = new Result(0, name -> new double[0]);

  private final BlockingQueue<Result> ready = new ArrayBlockingQueue<>(1);

  private final Thread thread;
  private volatile @Nullable Throwable failure;
  private int unread;

  /** Starts an analysis that hands over the columns of this many tests, counted from 0. */
  Results(int tests, Consumer<ObjIntConsumer<Columns>> analysis) {
    unread = tests;
    thread = new Thread(() -> run(analysis), "tellipsoid-analysis");
    thread.setDaemon(true);
    thread.start();
  }

  /** The next result, if one is ready within this time. Throws what the analysis threw. */
  @Nullable Result poll(long millis) {
    if (unread == 0) {
      throw new IllegalStateException("Every result has been read.");
    }
    try {
      Result result = failure == null ? ready.poll(millis, TimeUnit.MILLISECONDS) : null;
      if (failure != null) {
        throw Workers.unchecked(failure);
      }
      unread -= result == null ? 0 : 1;
      return result;
    } catch (InterruptedException e) {
      throw cancelled();
    }
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join(STOP_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Consumer<ObjIntConsumer<Columns>> analysis) {
    try {
      analysis.accept((columns, test) -> put(new Result(test + 1, columns)));
    } catch (RuntimeException | Error e) {
      failure = e;
      ready.clear();
      ready.add(FAILED);
    }
  }

  private void put(Result result) {
    try {
      ready.put(result);
    } catch (InterruptedException e) {
      throw cancelled();
    }
  }

  private static CancellationException cancelled() {
    Thread.currentThread().interrupt();
    return new CancellationException("The wait was interrupted.");
  }
}
