package org.covsteer;

/** One iteration of a solve. */
public final class Progress {
  private final int iteration;
  private final String phase;
  private final double gap;
  private final double residual;

  Progress(int iteration, String phase, double gap, double residual) {
    this.iteration = iteration;
    this.phase = phase;
    this.gap = gap;
    this.residual = residual;
  }

  /** Returns the count of iterations so far, over all phases, from 1. */
  public int iteration() {
    return iteration;
  }

  /** Returns a few words on what the solver is doing, for a person. They may change. */
  public String phase() {
    return phase;
  }

  /** Returns the phase's estimate of its relative duality gap. */
  public double gap() {
    return gap;
  }

  /** Returns the phase's estimate of its relative constraint residual. */
  public double residual() {
    return residual;
  }
}
