package org.covsteer.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.stream.DoubleStream;

/**
 * How long a task takes once the JIT compiler has finished with it.
 *
 * @param seconds the median by the clock
 * @param processorSeconds the median of the calling thread's processor time, which other work on
 *     the machine disturbs less
 */
record Timing(int runs, double seconds, double processorSeconds) {
  /** The warm-up ends with the first such window in which the compiler is almost idle. */
  private static final double WINDOW = 0.5;

  private static final double IDLE_SHARE = 0.02;
  private static final double LEAST_UPTIME = 3;
  private static final double LONGEST_WARM_UP = 20;
  private static final double SAMPLING = 0.5;

  /** A task that takes longer than this is warm after one run, and is timed at most three times. */
  private static final double LONG = 2;

  /** A task that takes longer than this is timed once. */
  private static final double VERY_LONG = 10;

  static Timing of(Runnable task) {
    warmUp(task);
    ThreadMXBean thread = ManagementFactory.getThreadMXBean();
    DoubleStream.Builder clock = DoubleStream.builder();
    DoubleStream.Builder processor = DoubleStream.builder();
    long start = System.nanoTime();
    int runs = 0;
    while (runs == 0 || since(start) < (runs < 3 ? VERY_LONG : runs < 7 ? LONG : SAMPLING)) {
      long processorBefore = thread.getCurrentThreadCpuTime();
      long before = System.nanoTime();
      task.run();
      clock.add(since(before));
      processor.add((thread.getCurrentThreadCpuTime() - processorBefore) * 1e-9);
      runs++;
    }
    return new Timing(runs, median(clock), median(processor));
  }

  private static void warmUp(Runnable task) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    long start = System.nanoTime();
    for (int runs = 0; since(start) < LONGEST_WARM_UP; ) {
      long compiled = compiler.getTotalCompilationTime();
      long window = System.nanoTime();
      do {
        task.run();
        runs++;
      } while (since(window) < WINDOW);
      double compiling = (compiler.getTotalCompilationTime() - compiled) * 1e-3;
      boolean idle = compiling < IDLE_SHARE * since(window);
      boolean early = ManagementFactory.getRuntimeMXBean().getUptime() * 1e-3 < LEAST_UPTIME;
      if ((idle || since(start) / runs > LONG) && !early) {
        return;
      }
    }
  }

  private static double since(long start) {
    return (System.nanoTime() - start) * 1e-9;
  }

  private static double median(DoubleStream.Builder samples) {
    double[] sorted = samples.build().sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
