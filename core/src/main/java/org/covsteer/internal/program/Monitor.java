package org.covsteer.internal.program;

/** How an engine reports progress. Either method stops the solve by throwing. */
public interface Monitor {
  /** Called often, from the solving thread. */
  void poll();

  /** Called after each iteration. */
  void iteration(String phase, double gap, double residual);
}
