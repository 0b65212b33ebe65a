package org.covsteer.nonlinear;

import java.util.function.UnaryOperator;

/** The rule that turns ẋ = f(x, u, w) into one step, with u and w held over it. */
public enum Integrator {
  /** x[k+1] = x + Δt f(x, u, w), as in the paper. */
  EULER,
  /** The classical Runge–Kutta rule of fourth order. */
  RK4;

  /** x[k+1] − x[k]. */
  double[] increment(UnaryOperator<double[]> f, double[] x, double timeStep) {
    double[] sum = new double[x.length];
    double[] slope = f.apply(x);
    if (this == EULER) {
      return add(sum, timeStep, slope);
    }
    add(sum, timeStep / 6, slope);
    slope = f.apply(add(x.clone(), timeStep / 2, slope));
    add(sum, timeStep / 3, slope);
    slope = f.apply(add(x.clone(), timeStep / 2, slope));
    add(sum, timeStep / 3, slope);
    slope = f.apply(add(x.clone(), timeStep, slope));
    return add(sum, timeStep / 6, slope);
  }

  /** y += factor z. Returns y. */
  static double[] add(double[] y, double factor, double[] z) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * z[i];
    }
    return y;
  }
}
