package org.covsteer.nonlinear;

/** ẋ = f(x, u, w), written with {@link Scalar}s so that it can be differentiated exactly. */
@FunctionalInterface
public interface Dynamics {
  /**
   * Returns ẋ. It must leave its arguments unchanged and be safe to call from many threads.
   *
   * @param w the noise, of unit covariance, which is held over each step
   */
  Scalar[] derivative(Scalar[] x, Scalar[] u, Scalar[] w);
}
