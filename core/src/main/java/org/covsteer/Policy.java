package org.covsteer;

import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;
import org.covsteer.internal.linalg.Definiteness;
import org.jspecify.annotations.Nullable;

/**
 * The feedback law u[k] = K[k] (x[k] − mean[k]) + v[k], for k = 0..N−1. Immutable.
 *
 * <p>Where the relaxation is not tight, the target is reached only by adding zero-mean noise to the
 * input. Such a policy has {@link #inputNoise}, and {@link #control} adds it.
 */
public final class Policy {
  final double[][][] gains;
  final double[][] feedforward;
  final double[][] mean;
  final double @Nullable [][][] inputNoise;

  /** F[k] with F F' = inputNoise[k]. */
  private final double @Nullable [][][] noiseFactor;

  /** Takes the arrays as they are. */
  Policy(
      double[][][] gains,
      double[][] feedforward,
      double[][] mean,
      double @Nullable [][][] inputNoise) {
    this.gains = gains;
    this.feedforward = feedforward;
    this.mean = mean;
    this.inputNoise = inputNoise;
    noiseFactor = inputNoise == null ? null : Copies.shared(inputNoise, Definiteness::factor);
  }

  /**
   * Returns the policy with these parts, for example as read from a result file.
   *
   * @param gains K: N matrices, each p×n
   * @param feedforward v: N vectors
   * @param mean the planned mean of the state: N+1 vectors
   * @throws InvalidProblemException if the shapes do not fit or a number is not finite
   */
  public static Policy of(double[][][] gains, double[][] feedforward, double[][] mean) {
    int horizon = gains.length;
    if (horizon == 0) {
      throw Checks.fault("policy.K", "no gain", "one for each step");
    }
    int p = Math.max(1, gains[0].length);
    int n = Math.max(1, Checks.columns(gains[0]));
    for (int k = 0; k < horizon; k++) {
      Checks.matrix("policy.K[" + k + "]", gains[k], p, n, "inputs × states");
    }
    Checks.matrix("policy.v", feedforward, horizon, p, "steps × inputs");
    Checks.matrix("policy.mean", mean, horizon + 1, n, "steps + 1 × states");
    return new Policy(Copies.of(gains), Copies.of(feedforward), Copies.of(mean), null);
  }

  /** Returns a copy that adds zero-mean noise of these N covariances, each p×p, to the input. */
  public Policy withInputNoise(double[][][] covariances) {
    Checks.length("policy.inputNoise", covariances.length, horizon(), "one for each step");
    double[][][] checked = new double[horizon()][][];
    for (int k = 0; k < checked.length; k++) {
      String key = "policy.inputNoise[" + k + "]";
      checked[k] = Checks.semidefinite(key, covariances[k], inputSize(), "inputs × inputs");
    }
    return new Policy(gains, feedforward, mean, checked);
  }

  /** Returns the input for state x at step k. Input noise, if there is any, is drawn afresh. */
  public double[] control(int k, double[] x) {
    return control(k, x, ThreadLocalRandom.current());
  }

  /** Returns the input for state x at step k, with any input noise drawn from {@code random}. */
  public double[] control(int k, double[] x, RandomGenerator random) {
    Checks.step("k", k, 0, horizon() - 1);
    Checks.length("x", x.length, stateSize(), "one for each state");
    double[] u = feedforward[k].clone();
    double[] planned = mean[k];
    for (int i = 0; i < u.length; i++) {
      double[] gain = gains[k][i];
      double correction = 0;
      for (int j = 0; j < x.length; j++) {
        correction += gain[j] * (x[j] - planned[j]);
      }
      u[i] += correction;
    }
    if (noiseFactor != null) {
      double[][] factor = noiseFactor[k];
      for (int j = 0; j < factor[0].length; j++) {
        double draw = random.nextGaussian();
        for (int i = 0; i < u.length; i++) {
          u[i] += factor[i][j] * draw;
        }
      }
    }
    return u;
  }

  /** Returns N, the number of steps. */
  public int horizon() {
    return gains.length;
  }

  /** Returns n, the length of the state. */
  public int stateSize() {
    return mean[0].length;
  }

  /** Returns p, the length of the input. */
  public int inputSize() {
    return feedforward[0].length;
  }

  /** Returns K[k], k = 0..N−1. */
  public double[][] gain(int k) {
    return Copies.of(gains[k]);
  }

  /** Returns v[k], k = 0..N−1. */
  public double[] feedforward(int k) {
    return feedforward[k].clone();
  }

  /** Returns the planned mean of x[k], k = 0..N. */
  public double[] mean(int k) {
    return mean[k].clone();
  }

  /** Returns whether the policy adds noise to the input. */
  public boolean hasInputNoise() {
    return inputNoise != null;
  }

  /** Returns the covariance of the noise that is added to u[k], which is zero if there is none. */
  public double[][] inputNoise(int k) {
    return inputNoise == null ? new double[inputSize()][inputSize()] : Copies.of(inputNoise[k]);
  }
}
