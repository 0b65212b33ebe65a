package org.covsteer.simulation;

import org.covsteer.InvalidProblemException;
import org.covsteer.Policy;
import org.covsteer.Problem;
import org.covsteer.Variable;

/**
 * Tells a policy that was made for another problem of the same size. A policy carries the mean path
 * that it was planned along, and on its own problem it follows that path.
 */
final class PlanCheck {
  /** A share of a component's extent. It lets a policy pass whose numbers have been rounded. */
  private static final double PLAINLY = 1e-3;

  /** A share of the terms that make up a component, which may cancel. */
  private static final double DIGITS = 1e-7;

  private PlanCheck() {}

  static void require(Flight flight) {
    Problem problem = flight.problem;
    Policy policy = flight.policy;
    Forecast forecast = flight.forecast(Variable.STATE);
    double[] allowed = largestTerms(problem, policy);
    for (int i = 0; i < allowed.length; i++) {
      double extent = forecast.extent(i);
      allowed[i] = DIGITS * allowed[i] + (Double.isFinite(extent) ? PLAINLY * extent : 0);
    }
    for (int k = 0; k <= problem.horizon(); k++) {
      double[] planned = policy.mean(k);
      for (int i = 0; i < planned.length; i++) {
        if (!(Math.abs(planned[i] - forecast.mean[k][i]) <= allowed[i])) {
          throw new InvalidProblemException(
              "policy.mean",
              "the policy was made for another problem: it plans %s = %s at step %s, but this problem's %s %s"
                  .formatted(
                      problem.states().get(i),
                      (float) planned[i],
                      k,
                      k == 0 ? "start is" : "dynamics lead to",
                      (float) forecast.mean[k][i]));
        }
      }
    }
  }

  /** For each component, the largest |A||mean| + |B||v| along the plan. */
  private static double[] largestTerms(Problem problem, Policy policy) {
    double[] largest = new double[problem.stateSize()];
    for (int k = 0; k < problem.horizon(); k++) {
      double[][] a = problem.a(k);
      double[][] b = problem.b(k);
      double[] mean = policy.mean(k);
      double[] v = policy.feedforward(k);
      for (int i = 0; i < largest.length; i++) {
        largest[i] = Math.max(largest[i], magnitude(a[i], mean) + magnitude(b[i], v));
      }
    }
    return largest;
  }

  private static double magnitude(double[] row, double[] z) {
    double sum = 0;
    for (int j = 0; j < z.length; j++) {
      sum += Math.abs(row[j] * z[j]);
    }
    return sum;
  }
}
