package org.covsteer.internal.linalg;

import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Runs independent tasks on the calling thread and the common pool. */
public final class Workers {
  public static final Workers SERIAL = new Workers(1);

  /** Below this many multiply-adds, waking another thread costs more than it saves. */
  public static final long WORTH_SHARING = 1_500_000;

  private final int threads;

  public Workers(int threads) {
    this.threads = threads;
  }

  /** Calls {@code task} for 0..count−1, in parallel if {@code work} multiply-adds justify it. */
  public void forEach(int count, long work, IntConsumer task) {
    int helpers = work < WORTH_SHARING ? 0 : Math.min(threads, count) - 1;
    if (helpers <= 0) {
      for (int i = 0; i < count; i++) {
        task.accept(i);
      }
      return;
    }
    AtomicInteger next = new AtomicInteger();
    Runnable share =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            task.accept(i);
          }
        };
    ForkJoinTask<?>[] forks = new ForkJoinTask<?>[helpers];
    for (int h = 0; h < helpers; h++) {
      forks[h] = ForkJoinTask.adapt(share).fork();
    }
    share.run();
    for (ForkJoinTask<?> fork : forks) {
      if (!fork.tryUnfork()) {
        // The last task is short, and parking would take longer than waiting for it.
        for (int spins = 0; spins < 20_000 && !fork.isDone(); spins++) {
          Thread.onSpinWait();
        }
        fork.join();
      }
    }
  }
}
