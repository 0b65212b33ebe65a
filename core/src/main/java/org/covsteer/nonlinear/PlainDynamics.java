package org.covsteer.nonlinear;

/** ẋ = f(x, u, w) on plain numbers. Its Jacobians are found by central differences. */
@FunctionalInterface
public interface PlainDynamics {
  /** Returns ẋ, on the same terms as {@link Dynamics#derivative}. */
  double[] derivative(double[] x, double[] u, double[] w);
}
