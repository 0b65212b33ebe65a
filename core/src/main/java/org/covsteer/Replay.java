package org.covsteer;

import java.util.ArrayList;
import java.util.List;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Propagates a policy through the user's own, unscaled problem and tests the exact constraints. It
 * takes nothing from the engines but the policy.
 */
final class Replay {
  private final Problem problem;
  private final Mat gain;
  private final Mat closed;
  private final Mat turned;
  private final Mat product;
  private final Mat noise;
  private final Mat state;
  private final Mat input;

  private Replay(Problem problem, Workers workers) {
    this.problem = problem;
    int n = problem.n;
    int size = Math.max(n, problem.p);
    gain = new Mat(problem.p, n);
    closed = new Mat(size, size, workers);
    turned = new Mat(size, size);
    product = new Mat(size, size, workers);
    noise = new Mat(n, n, workers);
    state = new Mat(n, n, workers);
    input = new Mat(problem.p, problem.p, workers);
  }

  static Prediction of(Problem problem, Policy policy) {
    if (policy.horizon() != problem.horizon
        || policy.stateSize() != problem.n
        || policy.inputSize() != problem.p) {
      throw Checks.fault(
          "policy",
          sizes(policy.horizon(), policy.stateSize(), policy.inputSize()),
          "the problem's " + sizes(problem.horizon, problem.n, problem.p));
    }
    return of(
        problem, policy.gains, policy.feedforward, policy.mean, policy.inputNoise, Workers.SERIAL);
  }

  private static String sizes(int horizon, int n, int p) {
    return horizon + " steps, " + n + " states and " + p + " inputs";
  }

  /** The same for a policy's parts, which need not be finite. */
  static Prediction of(
      Problem problem,
      double[][][] gains,
      double[][] feedforward,
      double[][] planned,
      double @Nullable [][][] inputNoise,
      Workers workers) {
    Trajectory path =
        new Replay(problem, workers).propagate(gains, feedforward, planned, inputNoise);
    double violation = Double.isFinite(path.meanCost() + path.covarianceCost()) ? 0 : Double.NaN;
    List<ConstraintReport> reports = new ArrayList<>();
    for (Constraint constraint : problem.constraints()) {
      ConstraintReport report = constraint.check(path);
      reports.add(report);
      violation = Math.max(violation, report.violation);
    }
    if (problem.terminalMean().isPresent()) {
      violation = Math.max(violation, problem.terminalMean().get().check(path).violation);
    }
    if (problem.terminalCovariance().isPresent()) {
      violation = Math.max(violation, problem.terminalCovariance().get().violation(path));
    }
    return new Prediction(path, reports, violation);
  }

  private Trajectory propagate(
      double[][][] gains, double[][] v, double[][] planned, double @Nullable [][][] inputNoise) {
    int last = problem.horizon;
    double[][] mean = new double[last + 1][];
    double[][] inputMean = new double[last][];
    double[][][] covariance = new double[last + 1][][];
    double[][][] inputCovariance = new double[last][][];
    double[] stateSize = new double[problem.n];
    double[] inputSize = new double[problem.p];
    mean[0] = problem.initialMean;
    covariance[0] = problem.initialCovariance;
    state.set(covariance[0]);
    double meanCost = 0;
    double covarianceCost = 0;
    for (int k = 0; k < last; k++) {
      // E u = K (E x − planned) + v
      double[] off = difference(mean[k], planned[k]);
      inputMean[k] = v[k].clone();
      for (int j = 0; j < problem.p; j++) {
        inputMean[k][j] += Moments.linear(off, gains[k][j]);
        inputSize[j] = Math.max(inputSize[j], Math.abs(inputMean[k][j]));
      }
      mean[k + 1] = stepMean(k, mean[k], inputMean[k], stateSize);
      stepCovariance(k, gains[k], inputNoise == null ? null : inputNoise[k]);
      inputCovariance[k] = input.toArray();
      covariance[k + 1] = state.toArray();
      meanCost +=
          Moments.quadratic(problem.q[k], difference(mean[k], problem.nominalState[k]))
              + Moments.quadratic(problem.r[k], difference(inputMean[k], problem.nominalInput[k]));
      covarianceCost +=
          traceOfProduct(problem.q[k], covariance[k])
              + traceOfProduct(problem.r[k], inputCovariance[k]);
    }
    meanCost += Moments.quadratic(problem.qf, difference(mean[last], problem.nominalState[last]));
    covarianceCost += traceOfProduct(problem.qf, covariance[last]);
    return new Trajectory(
        problem,
        mean,
        covariance,
        inputMean,
        inputCovariance,
        stateSize,
        inputSize,
        meanCost,
        covarianceCost);
  }

  /** μ[k+1] = A μ + B v + c */
  private double[] stepMean(int k, double[] mean, double[] v, double[] sizes) {
    double[] next = new double[problem.n];
    for (int i = 0; i < next.length; i++) {
      double[] a = problem.a[k][i];
      double[] b = problem.b[k][i];
      next[i] = Moments.linear(mean, a) + Moments.linear(v, b) + problem.c[k][i];
      double size = Math.abs(problem.c[k][i]);
      for (int j = 0; j < a.length; j++) {
        size += Math.abs(a[j] * mean[j]);
      }
      for (int j = 0; j < b.length; j++) {
        size += Math.abs(b[j] * v[j]);
      }
      sizes[i] = Math.max(sizes[i], size);
    }
    return next;
  }

  /** Y = K Σ K' + V, Σ[k+1] = (A + BK) Σ (A + BK)' + B V B' + D D' */
  @SuppressWarnings("ReferenceEquality")
  private void stepCovariance(int k, double[][] gainRows, double @Nullable [][] inputNoise) {
    Mat b = Mat.view(problem.b[k], problem.p);
    if (k == 0 || problem.d[k] != problem.d[k - 1]) {
      Mat d = Mat.view(problem.d[k], problem.d[k][0].length);
      noise.mul(d, d.transposed());
    }
    input.congruence(turned.transpose(gain.set(gainRows)), state, product);
    closed.set(problem.a[k]).addMul(1, b, gain);
    state.congruence(turned.transpose(closed), state, product).add(1, noise);
    if (inputNoise != null) {
      input.add(1, closed.set(inputNoise));
      state.addMul(1, b, product.mul(closed, turned.transpose(b)));
    }
    input.mirror();
    state.mirror();
  }

  private static double[] difference(double[] x, double[] y) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = x[i] - y[i];
    }
    return result;
  }

  private static double traceOfProduct(double[][] x, double[][] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Moments.linear(x[i], y[i]);
    }
    return sum;
  }
}
