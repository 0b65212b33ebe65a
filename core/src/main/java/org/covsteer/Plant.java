package org.covsteer;

/** The true dynamics of a problem whose A, B, c and D are only a linearisation. */
@FunctionalInterface
public interface Plant {
  /**
   * Returns x[k+1]. It must leave its arguments unchanged and be safe to call from many threads.
   *
   * @param k the step, 0..N−1
   * @param x the state
   * @param u the input
   * @param w the noise, of unit covariance, with one entry for each column of D[k]
   */
  double[] step(int k, double[] x, double[] u, double[] w);
}
