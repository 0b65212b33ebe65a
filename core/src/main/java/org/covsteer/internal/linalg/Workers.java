package org.covsteer.internal.linalg;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs independent tasks on one calling thread and on helpers from the common pool.
 *
 * <p>Waking a thread can take as long as a whole product. So a helper that runs out of tasks stays
 * awake for a moment, and a solve's next product finds it ready.
 */
public final class Workers {
  public static final Workers SERIAL = new Workers(1);

  /** Below this many multiply-adds, sharing costs more than it saves. */
  public static final long WORTH_SHARING = 500_000;

  private static final long STAY_NANOS = 3_000_000;

  /** The caller takes tasks from the front and helpers from the back, so data stays in a cache. */
  private static final class Job {
    private final int count;
    private final IntConsumer task;
    private final AtomicInteger unclaimed;
    private final AtomicInteger back;
    private final AtomicInteger unfinished;
    private volatile @Nullable Throwable failure;

    Job(int count, IntConsumer task) {
      this.count = count;
      this.task = task;
      unclaimed = new AtomicInteger(count);
      back = new AtomicInteger(count);
      unfinished = new AtomicInteger(count);
    }

    void work(boolean caller) {
      for (int front = 0; front < count && unclaimed.getAndDecrement() > 0; front++) {
        try {
          if (failure == null) {
            task.accept(caller ? front : back.decrementAndGet());
          }
        } catch (RuntimeException | Error thrown) {
          failure = thrown;
        } finally {
          unfinished.decrementAndGet();
        }
      }
    }
  }

  private final int threads;
  private final AtomicInteger helpers = new AtomicInteger();
  private volatile @Nullable Job current;

  public Workers(int threads) {
    this.threads = threads;
  }

  /** Calls {@code task} for 0..count−1, in parallel if {@code work} multiply-adds justify it. */
  public void forEach(int count, long work, IntConsumer task) {
    int wanted = work < WORTH_SHARING || current != null ? 0 : Math.min(threads, count) - 1;
    if (wanted <= 0) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    Job job = new Job(count, task);
    current = job;
    while (helpers.get() < wanted) {
      helpers.incrementAndGet();
      ForkJoinPool.commonPool().execute(this::help);
    }
    job.work(true);
    for (int spins = 0; job.unfinished.get() > 0; spins++) {
      if (spins < 20_000) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(50_000);
      }
    }
    current = null;
    Throwable failure = job.failure;
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
  }

  private void help() {
    long since = System.nanoTime();
    do {
      Job job = current;
      if (job != null && job.unclaimed.get() > 0) {
        job.work(false);
        since = System.nanoTime();
      }
      Thread.onSpinWait();
    } while (System.nanoTime() - since < STAY_NANOS);
    helpers.decrementAndGet();
  }
}
