package org.covsteer.cli;

import java.io.PrintWriter;
import java.util.function.IntConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar that follows a simulation, only on a terminal, and is wiped at its end. */
final class SampleBar implements IntConsumer, AutoCloseable {
  /** A line that wraps cannot be written over. */
  private static final int WIDTH = 79;

  private static final int PAUSE_MILLIS = 200;

  private final PrintWriter err;
  private final @Nullable ProgressBar bar;
  private boolean wiped;

  SampleBar(int samples, PrintWriter err) {
    this.err = err;
    bar =
        Terminal.showsProgress()
            ? new ProgressBarBuilder()
                .setTaskName("Samples")
                .setInitialMax(samples)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(PAUSE_MILLIS)
                .setConsumer(new DelegatingProgressBarConsumer(this::show, WIDTH))
                .build()
            : null;
  }

  @Override
  public void accept(int done) {
    if (bar != null) {
      bar.stepTo(done);
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      wipe();
    }
  }

  /** The bar draws on a thread of its own, which may come after the end. */
  private synchronized void show(String line) {
    if (!wiped) {
      err.print(line + "\r");
      err.flush();
    }
  }

  private synchronized void wipe() {
    show(" ".repeat(WIDTH));
    wiped = true;
  }
}
