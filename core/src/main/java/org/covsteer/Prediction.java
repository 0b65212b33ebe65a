package org.covsteer;

import java.util.List;

/** A policy replayed through a problem's linear model: its moments, cost and constraints. */
public final class Prediction {
  private final Trajectory path;
  private final List<ConstraintReport> constraints;
  private final double violation;

  Prediction(Trajectory path, List<ConstraintReport> constraints, double violation) {
    this.path = path;
    this.constraints = List.copyOf(constraints);
    this.violation = violation;
  }

  /**
   * Replays any policy.
   *
   * @throws InvalidProblemException if the policy has another horizon or other sizes
   */
  public static Prediction of(Problem problem, Policy policy) {
    return Replay.of(problem, policy);
  }

  /** Returns the expected cost. */
  public double cost() {
    return path.meanCost() + path.covarianceCost();
  }

  /** Returns the part of the cost that is due to the covariances. */
  public double covarianceCost() {
    return path.covarianceCost();
  }

  /** Returns the mean of x[k], k = 0..N. */
  public double[] mean(int k) {
    return path.mean()[k].clone();
  }

  /** Returns the covariance of x[k], k = 0..N. */
  public double[][] covariance(int k) {
    return Copies.of(path.covariance()[k]);
  }

  /** Returns the mean of u[k], k = 0..N−1. */
  public double[] inputMean(int k) {
    return path.inputMean()[k].clone();
  }

  /** Returns the covariance of u[k], k = 0..N−1. */
  public double[][] inputCovariance(int k) {
    return Copies.of(path.inputCovariance()[k]);
  }

  /** Returns a report for each of the problem's constraints, in their order. */
  public List<ConstraintReport> constraints() {
    return constraints;
  }

  /** Returns the largest violation of a constraint or terminal condition, each in its own scale. */
  public double violation() {
    return violation;
  }

  Trajectory path() {
    return path;
  }
}
