package org.covsteer.internal.program;

import org.covsteer.internal.linalg.Vectors;

/** The mean of the state at steps 0..N and of the input at steps 0..N−1. */
@SuppressWarnings("ArrayRecordComponent")
public record MeanPath(double[][] states, double[][] inputs) {
  /** The mean that a limit acts on. */
  public double[] at(Limit limit) {
    return limit.place.onInput() ? inputs[limit.step()] : states[limit.step()];
  }

  /** Σ μ'Qμ + v'Rv */
  public double cost(Model model) {
    double sum = model.q()[inputs.length].quadratic(states[inputs.length]);
    for (int k = 0; k < inputs.length; k++) {
      sum += model.q()[k].quadratic(states[k]) + model.r()[k].quadratic(inputs[k]);
    }
    return sum;
  }

  /** The largest entry. */
  public double size() {
    double largest = 0;
    for (double[][] part : new double[][][] {states, inputs}) {
      for (double[] mean : part) {
        largest = Math.max(largest, Vectors.maxAbs(mean, mean.length));
      }
    }
    return largest;
  }
}
