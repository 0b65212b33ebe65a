package org.covsteer.simulation;

import java.util.List;

/** One flight. */
public final class SamplePath {
  private final List<double[]> states;
  private final List<double[]> inputs;

  SamplePath(List<double[]> states, List<double[]> inputs) {
    this.states = List.copyOf(states);
    this.inputs = List.copyOf(inputs);
  }

  /** Returns x[k], k = 0..N. It is all NaN once the sample has diverged. */
  public double[] state(int k) {
    return states.get(k).clone();
  }

  /** Returns u[k], k = 0..N−1. It is all NaN once the sample has diverged. */
  public double[] input(int k) {
    return inputs.get(k).clone();
  }
}
