package org.covsteer.simulation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.covsteer.Constraint;
import org.covsteer.CovarianceBound;
import org.covsteer.Prediction;
import org.covsteer.Problem;
import org.covsteer.Relation;
import org.covsteer.Variable;
import org.covsteer.Waypoint;

/**
 * What a {@link Simulator} saw. Immutable.
 *
 * <p>A sample has diverged once its state or input is not finite, or passes 1e70. From then on it
 * breaks every constraint, and it is left out of the moments, which are NaN if too few remain.
 */
public final class Simulation {
  private final Prediction prediction;
  private final Tally tally;
  private final int samples;
  private final int diverged;
  private final long seed;
  private final Noise noise;
  private final List<Observation> constraints = new ArrayList<>();
  private final List<Observation> targets = new ArrayList<>();

  Simulation(Flight flight, Tally tally, long seed, Noise noise) {
    Problem problem = flight.problem;
    this.tally = tally;
    this.seed = seed;
    this.noise = noise;
    prediction = flight.prediction;
    samples = tally.cost.count();
    diverged = samples - tally.sums(Variable.STATE, problem.horizon()).count();
    int sides = problem.relation() == Relation.EQUAL ? 2 : 1;
    int conditions =
        problem.constraints().size()
            + (problem.terminalMean().isPresent() ? 1 : 0)
            + (problem.terminalCovariance().isPresent() ? sides : 0);
    Distances distances = new Distances(flight, tally, samples, conditions);
    Iterator<Crossings> crossings = tally.crossings.iterator();
    for (Constraint constraint : problem.constraints()) {
      if (constraint instanceof Waypoint waypoint) {
        constraints.add(distances.miss(waypoint));
      } else if (constraint instanceof CovarianceBound bound) {
        constraints.add(distances.largestRatio(bound));
      } else {
        constraints.add(crossings.next().observe(samples, conditions));
      }
    }
    problem.terminalMean().map(distances::miss).ifPresent(targets::add);
    problem.terminalCovariance().map(distances::largestRatio).ifPresent(targets::add);
    if (sides == 2) {
      problem.terminalCovariance().map(distances::leastRatio).ifPresent(targets::add);
    }
  }

  /** Returns the number of samples flown. */
  public int samples() {
    return samples;
  }

  /** Returns the number of samples that diverged. */
  public int diverged() {
    return diverged;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns the distribution of the start and of the noise. */
  public Noise noise() {
    return noise;
  }

  /** Returns what the linear model predicts for the same policy. */
  public Prediction prediction() {
    return prediction;
  }

  /** Returns the mean cost, which is infinite if a sample diverged. */
  public Estimate cost() {
    double mean = tally.cost.mean()[0];
    double doubt = Intervals.standardErrors(samples, 1) * tally.cost.standardError(0);
    return Double.isFinite(mean + doubt)
        ? new Estimate(mean, Math.max(0, mean - doubt), mean + doubt)
        : Estimate.INFINITE;
  }

  /** Returns the sample mean of x[k], k = 0..N. */
  public double[] mean(int k) {
    return tally.sums(Variable.STATE, k).mean();
  }

  /** Returns the sample covariance of x[k], k = 0..N. */
  public double[][] covariance(int k) {
    return tally.sums(Variable.STATE, k).covariance();
  }

  /** Returns the sample mean of u[k], k = 0..N−1. */
  public double[] inputMean(int k) {
    return tally.sums(Variable.CONTROL, k).mean();
  }

  /** Returns the sample covariance of u[k], k = 0..N−1. */
  public double[][] inputCovariance(int k) {
    return tally.sums(Variable.CONTROL, k).covariance();
  }

  /** Returns an observation for each of the problem's constraints, in their order. */
  public List<Observation> constraints() {
    return List.copyOf(constraints);
  }

  /**
   * Returns the observations of the terminal conditions that the problem has: the miss of the mean,
   * the largest ratio to the covariance, and the least ratio if that is to be met with equality.
   */
  public List<Observation> targets() {
    return List.copyOf(targets);
  }

  /** Returns the paths of the first samples. See {@link Simulator#withKeptPaths}. */
  public List<SamplePath> paths() {
    return List.copyOf(tally.paths);
  }
}
