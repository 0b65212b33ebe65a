package org.covsteer.nonlinear;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** The two readings of one {@link Dynamics}: with derivatives, and without. */
final class AutomaticDerivatives {
  private AutomaticDerivatives() {}

  /** f on constants alone, which costs no differentiation. */
  static PlainDynamics plain(Dynamics f) {
    return (x, u, w) -> {
      Scalar[] slope = f.derivative(constants(x), constants(u), constants(w));
      double[] values = new double[slope.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = slope[i].value();
      }
      return values;
    };
  }

  private static Scalar[] constants(double[] values) {
    Scalar[] scalars = new Scalar[values.length];
    for (int i = 0; i < values.length; i++) {
      scalars[i] = Scalar.of(values[i]);
    }
    return scalars;
  }

  /**
   * ∂(x[k+1] − x[k])/∂z as rows, for z = (x, u, w) with n states and p inputs. Each state is
   * integrated together with its derivatives, which gives those of the integrator's own step.
   */
  static double[][] jacobian(
      Dynamics f, Integrator integrator, double timeStep, double[] z, int n, int p) {
    Scalar[] variables = new Scalar[z.length];
    for (int j = 0; j < z.length; j++) {
      double[] unit = new double[z.length];
      unit[j] = 1;
      variables[j] = Scalar.of(z[j], unit);
    }
    Scalar[] u = Arrays.copyOfRange(variables, n, n + p);
    Scalar[] w = Arrays.copyOfRange(variables, n + p, z.length);
    UnaryOperator<double[]> slope = x -> pack(f.derivative(unpack(x, n), u, w), z.length);
    double[] start = pack(Arrays.copyOf(variables, n), z.length);
    double[] increment = integrator.increment(slope, start, timeStep);
    double[][] jacobian = new double[n][];
    Arrays.setAll(jacobian, i -> partials(increment, n, i));
    return jacobian;
  }

  /** All the values, and then each one's derivatives. */
  private static double[] pack(Scalar[] x, int variables) {
    double[] packed = new double[x.length * (1 + variables)];
    for (int i = 0; i < x.length; i++) {
      packed[i] = x[i].value();
      for (int j = 0; j < variables; j++) {
        packed[x.length + i * variables + j] = x[i].partial(j);
      }
    }
    return packed;
  }

  private static Scalar[] unpack(double[] packed, int n) {
    Scalar[] x = new Scalar[n];
    Arrays.setAll(x, i -> Scalar.of(packed[i], partials(packed, n, i)));
    return x;
  }

  private static double[] partials(double[] packed, int n, int i) {
    int variables = packed.length / n - 1;
    return Arrays.copyOfRange(packed, n + i * variables, n + (i + 1) * variables);
  }
}
