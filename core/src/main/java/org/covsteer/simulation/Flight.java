package org.covsteer.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.covsteer.Constraint;
import org.covsteer.InvalidProblemException;
import org.covsteer.Norm;
import org.covsteer.Plant;
import org.covsteer.Policy;
import org.covsteer.Polytope;
import org.covsteer.Prediction;
import org.covsteer.Problem;
import org.covsteer.Variable;
import org.covsteer.internal.linalg.Definiteness;

/** A policy in closed loop with a problem's true dynamics. Many threads may fly it at once. */
final class Flight {
  /** A sample has diverged once it passes this, beyond which its fourth power could overflow. */
  private static final double DIVERGED = 1e70;

  final Problem problem;
  final Policy policy;
  final Prediction prediction;
  private final Forecast state;
  private final Forecast input;
  private final List<Region> regions = new ArrayList<>();
  private final double[][] startFactor;
  private final double[] lostState;
  private final double[] lostInput;

  Flight(Problem problem, Policy policy) {
    this.problem = problem;
    this.policy = policy;
    prediction = Prediction.of(problem, policy);
    state = new Forecast(problem, prediction, Variable.STATE);
    input = new Forecast(problem, prediction, Variable.CONTROL);
    startFactor = Definiteness.factor(problem.initialCovariance());
    lostState = new double[problem.stateSize()];
    lostInput = new double[problem.inputSize()];
    Arrays.fill(lostState, Double.NaN);
    Arrays.fill(lostInput, Double.NaN);
    for (Constraint constraint : problem.constraints()) {
      if (constraint instanceof Polytope polytope) {
        regions.add(Region.of(polytope, forecast(polytope.variable())));
      } else if (constraint instanceof Norm norm) {
        regions.add(Region.of(norm));
      }
    }
  }

  Forecast forecast(Variable variable) {
    return variable == Variable.STATE ? state : input;
  }

  Tally emptyTally() {
    return new Tally(state, input, prediction.cost(), regions);
  }

  /** A generous estimate of the memory that one tally takes. */
  double tallyBytes() {
    double size = problem.stateSize() + problem.inputSize() + 16.0;
    double counts = regions.stream().mapToDouble(region -> region.faces() + 8).sum();
    return 4 * (problem.horizon() + 1.0) * (size * size + counts);
  }

  /**
   * Flies one sample for each stream of draws. They move in step, so that each step's matrices are
   * fetched once.
   *
   * @param kept the number of samples whose paths are kept
   */
  Tally fly(Draws[] draws, Noise noise, int kept) {
    Tally tally = emptyTally();
    List<double[][]> states = new ArrayList<>();
    List<double[][]> inputs = new ArrayList<>();
    double[][] x = start(draws, noise);
    double[][] u = new double[draws.length][];
    double[] cost = new double[draws.length];
    for (int k = 0; k < problem.horizon(); k++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
      for (int s = 0; s < x.length; s++) {
        u[s] = orLost(policy.control(k, x[s], draws[s]), lostInput);
      }
      tally.add(Variable.STATE, k, x);
      tally.add(Variable.CONTROL, k, u);
      states.add(Arrays.copyOf(x, kept));
      inputs.add(Arrays.copyOf(u, kept));
      charge(cost, problem.q(k), x, problem.nominalState(k));
      charge(cost, problem.r(k), u, problem.nominalInput(k));
      advance(k, x, u, draws, noise);
    }
    tally.add(Variable.STATE, problem.horizon(), x);
    states.add(Arrays.copyOf(x, kept));
    charge(cost, problem.terminalCost(), x, problem.nominalState(problem.horizon()));
    for (double total : cost) {
      tally.cost.add(new double[] {total});
    }
    for (int s = 0; s < kept; s++) {
      tally.paths.add(new SamplePath(column(states, s), column(inputs, s)));
    }
    return tally;
  }

  private double[][] start(Draws[] draws, Noise noise) {
    double[][] x = new double[draws.length][];
    double[] w = new double[startFactor[0].length];
    for (int s = 0; s < x.length; s++) {
      draws[s].fill(w, noise);
      x[s] = orLost(Rows.addProduct(problem.initialMean(), startFactor, w), lostState);
    }
    return x;
  }

  /** Replaces each x[k] of the batch by its x[k+1]. */
  private void advance(int k, double[][] x, double[][] u, Draws[] draws, Noise noise) {
    double[][] d = problem.d(k);
    Plant plant = problem.plant().orElseGet(() -> linear(k, d));
    double[] w = new double[d[0].length];
    for (int s = 0; s < x.length; s++) {
      if (Double.isNaN(u[s][0])) {
        x[s] = lostState;
        continue;
      }
      draws[s].fill(w, noise);
      double[] next = plant.step(k, x[s], u[s], w);
      if (next.length != lostState.length) {
        throw new InvalidProblemException(
            "plant",
            "found %s entries in the state after step %s, need %s (one for each state)"
                .formatted(next.length, k, lostState.length));
      }
      // A plant may return w itself, or a buffer that it fills again.
      x[s] = orLost(next.clone(), lostState);
    }
  }

  private Plant linear(int k, double[][] d) {
    double[][] a = problem.a(k);
    double[][] b = problem.b(k);
    double[] c = problem.c(k);
    double[] next = new double[c.length];
    return (step, x, u, w) -> {
      // x[k+1] = A x + B u + c + D w
      for (int i = 0; i < next.length; i++) {
        next[i] = Rows.dot(a[i], x) + Rows.dot(b[i], u) + c[i] + Rows.dot(d[i], w);
      }
      return next;
    };
  }

  private static double[] orLost(double[] z, double[] lost) {
    for (double entry : z) {
      if (!(Math.abs(entry) <= DIVERGED)) {
        return lost;
      }
    }
    return z;
  }

  private static void charge(double[] cost, double[][] weight, double[][] z, double[] nominal) {
    for (int s = 0; s < cost.length; s++) {
      cost[s] += Rows.quadratic(weight, z[s], nominal);
    }
  }

  private static List<double[]> column(List<double[][]> steps, int sample) {
    return steps.stream().map(batch -> batch[sample]).toList();
  }
}
