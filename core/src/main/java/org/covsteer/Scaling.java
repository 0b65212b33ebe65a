package org.covsteer;

import java.util.Arrays;
import java.util.function.Function;
import org.covsteer.internal.linalg.Definiteness;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Workers;
import org.covsteer.internal.program.MeanPath;
import org.covsteer.internal.program.Model;

/** The way from a problem to the engines' model and back: x = nominal + units × scaled x. */
final class Scaling {
  final Problem problem;
  final Units units;
  final Model model;

  Scaling(Problem problem, Workers workers) {
    this.problem = problem;
    units = problem.units();
    double[] x = units.state;
    double[] u = units.input;
    double[] perX = reciprocal(x);
    double[] costOfX = Arrays.stream(x).map(size -> size / Math.sqrt(units.cost)).toArray();
    double[] costOfU = Arrays.stream(u).map(size -> size / Math.sqrt(units.cost)).toArray();
    Mat[] noise = each(problem.d, d -> noise(d, perX));
    Mat[] q = Arrays.copyOf(each(problem.q, m -> scaled(m, costOfX, costOfX)), noise.length + 1);
    q[problem.horizon] = scaled(problem.qf, costOfX, costOfX);
    double[] mean = new double[problem.n];
    Arrays.setAll(mean, i -> (problem.initialMean[i] - problem.nominalState[0][i]) / x[i]);
    Mat covariance = scaled(problem.initialCovariance, perX, perX);
    model =
        new Model(
            each(problem.a, a -> scaled(a, perX, x)),
            each(problem.b, b -> scaled(b, perX, u)),
            drift(),
            noise,
            Copies.shared(noise, d -> new Mat(d.cols, d.cols, workers).mulT(d, d)),
            q,
            each(problem.r, r -> scaled(r, costOfU, costOfU)),
            mean,
            covariance,
            factor(covariance),
            workers);
  }

  private static double[] reciprocal(double[] sizes) {
    return Arrays.stream(sizes).map(size -> 1 / size).toArray();
  }

  @SuppressWarnings("ReferenceEquality")
  private static Mat[] each(double[][][] steps, Function<double[][], Mat> scale) {
    Mat[] result = new Mat[steps.length];
    for (int k = 0; k < steps.length; k++) {
      result[k] = k > 0 && steps[k] == steps[k - 1] ? result[k - 1] : scale.apply(steps[k]);
    }
    return result;
  }

  /** diag(left) m diag(right) */
  private static Mat scaled(double[][] m, double[] left, double[] right) {
    Mat result = new Mat(left.length, right.length);
    for (int i = 0; i < left.length; i++) {
      for (int j = 0; j < right.length; j++) {
        result.a[i][j] = m[i][j] * (left[i] * right[j]);
      }
    }
    return result;
  }

  /** D', with no more rows than are needed if it has very many. */
  private static Mat noise(double[][] d, double[] perX) {
    Mat result = new Mat(d[0].length, d.length);
    for (int i = 0; i < d.length; i++) {
      for (int j = 0; j < result.rows; j++) {
        result.a[j][i] = d[i][j] * perX[i];
      }
    }
    return result.rows > 3 * d.length
        ? factor(new Mat(d.length, d.length).mulT(result, result))
        : result;
  }

  private static Mat factor(Mat covariance) {
    return Mat.of(Definiteness.factor(covariance.toArray())).transposed();
  }

  /** c + A x̄[k] + B ū[k] − x̄[k+1] */
  private double[][] drift() {
    double[][] result = new double[problem.horizon][problem.n];
    for (int k = 0; k < result.length; k++) {
      for (int i = 0; i < problem.n; i++) {
        double moved =
            Moments.linear(problem.nominalState[k], problem.a[k][i])
                + Moments.linear(problem.nominalInput[k], problem.b[k][i]);
        result[k][i] = (problem.c[k][i] + moved - problem.nominalState[k + 1][i]) / units.state[i];
      }
    }
    return result;
  }

  /** The largest entry of the nominal states, in their natural sizes. */
  double nominalSize() {
    double largest = 0;
    for (double[] state : problem.nominalState) {
      for (int i = 0; i < state.length; i++) {
        largest = Math.max(largest, Math.abs(state[i]) / units.state[i]);
      }
    }
    return largest;
  }

  double[] sizes(Variable variable) {
    return variable == Variable.STATE ? units.state : units.input;
  }

  double[] nominal(Variable variable, int k) {
    return (variable == Variable.STATE ? problem.nominalState : problem.nominalInput)[k];
  }

  /** The user's means of the state or the input. */
  double[][] means(MeanPath path, Variable variable) {
    double[][] scaled = variable == Variable.STATE ? path.states() : path.inputs();
    double[] sizes = sizes(variable);
    double[][] result = new double[scaled.length][sizes.length];
    for (int k = 0; k < result.length; k++) {
      double[] nominal = nominal(variable, k);
      for (int i = 0; i < sizes.length; i++) {
        result[k][i] = nominal[i] + sizes[i] * scaled[k][i];
      }
    }
    return result;
  }

  double[][][] gains(Mat[] scaled) {
    return unscaled(scaled, reciprocal(units.state));
  }

  double[][][] inputCovariances(Mat[] scaled) {
    return unscaled(scaled, units.input);
  }

  private double[][][] unscaled(Mat[] scaled, double[] right) {
    double[][][] result = new double[scaled.length][problem.p][right.length];
    for (int k = 0; k < result.length; k++) {
      for (int i = 0; i < problem.p; i++) {
        for (int j = 0; j < right.length; j++) {
          result[k][i][j] = scaled[k].a[i][j] * (units.input[i] * right[j]);
        }
      }
    }
    return result;
  }
}
