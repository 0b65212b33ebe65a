package org.covsteer.bench.campaign;

import static org.covsteer.bench.campaign.Dense.dot;
import static org.covsteer.bench.campaign.Dense.form;
import static org.covsteer.bench.campaign.Dense.plus;
import static org.covsteer.bench.campaign.Dense.sandwich;
import static org.covsteer.bench.campaign.Dense.times;

import java.util.Arrays;
import org.covsteer.Policy;
import org.covsteer.Problem;
import org.covsteer.Variable;

/** The moments and the cost of a policy in closed loop: u = K (x − mean) + v + noise. */
final class Rollout {
  final double cost;
  private final double[][] stateMean;
  private final double[][][] stateCovariance;
  private final double[][] inputMean;
  private final double[][][] inputCovariance;

  Rollout(Problem problem, Policy policy) {
    int horizon = problem.horizon();
    stateMean = new double[horizon + 1][];
    stateCovariance = new double[horizon + 1][][];
    inputMean = new double[horizon][];
    inputCovariance = new double[horizon][][];
    stateMean[0] = problem.initialMean();
    stateCovariance[0] = problem.initialCovariance();
    double sum = 0;
    for (int k = 0; k < horizon; k++) {
      double[][] a = problem.a(k);
      double[][] b = problem.b(k);
      double[][] gain = policy.gain(k);
      double[][] noise = policy.inputNoise(k);
      double[] x = stateMean[k];
      double[][] sigma = stateCovariance[k];
      double[] u = plus(policy.feedforward(k), 1, times(gain, plus(x, -1, policy.mean(k))));
      inputMean[k] = u;
      inputCovariance[k] = plus(sandwich(gain, sigma), 1, noise);
      stateMean[k + 1] = plus(plus(times(a, x), 1, times(b, u)), 1, problem.c(k));
      // Σ⁺ = (A + BK) Σ (A + BK)' + B noise B' + DD'
      double[][] added = plus(sandwich(b, noise), 1, Dense.gram(problem.d(k)));
      stateCovariance[k + 1] = plus(sandwich(plus(a, 1, times(b, gain)), sigma), 1, added);
      sum += expected(problem.q(k), problem.nominalState(k), Variable.STATE, k);
      sum += expected(problem.r(k), problem.nominalInput(k), Variable.CONTROL, k);
    }
    double[] end = problem.nominalState(horizon);
    cost = sum + expected(problem.terminalCost(), end, Variable.STATE, horizon);
  }

  /** E (z − centre)' weight (z − centre). */
  private double expected(double[][] weight, double[] centre, Variable variable, int k) {
    return form(weight, plus(mean(variable, k), -1, centre)) + dot(weight, covariance(variable, k));
  }

  double[] mean(Variable variable, int k) {
    return (variable == Variable.STATE ? stateMean : inputMean)[k];
  }

  double[][] covariance(Variable variable, int k) {
    return (variable == Variable.STATE ? stateCovariance : inputCovariance)[k];
  }

  /** The standard deviation of a'z[k]. */
  double deviation(Variable variable, int k, double[] a) {
    return Math.sqrt(Math.max(0, form(covariance(variable, k), a)));
  }

  /** The largest variance of any component at any step. */
  double peakVariance(Variable variable) {
    return Arrays.stream(variable == Variable.STATE ? stateCovariance : inputCovariance)
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .max()
        .orElseThrow();
  }

  /** The largest |mean| + deviation of one state at any step. */
  double extent(int state) {
    double largest = 0;
    for (int k = 0; k < stateMean.length; k++) {
      double deviation = Math.sqrt(Math.max(0, stateCovariance[k][state][state]));
      largest = Math.max(largest, Math.abs(stateMean[k][state]) + deviation);
    }
    return largest;
  }
}
