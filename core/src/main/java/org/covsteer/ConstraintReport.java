package org.covsteer;

import java.util.Arrays;

/** How a policy meets one constraint, according to the linear model. */
public final class ConstraintReport {
  /** A constraint with less room than this, in its own scale, counts as active. */
  private static final double ACTIVE = 1e-5;

  private final Constraint constraint;
  private final double[] margins;
  private final double[] risks;
  private final double risk;

  /** The largest violation in the constraint's own scale, negative where there is room. */
  final double violation;

  ConstraintReport(
      Constraint constraint, double[] margins, double[] risks, double risk, double violation) {
    this.constraint = constraint;
    this.margins = margins;
    this.risks = risks;
    this.risk = risk;
    this.violation = violation;
  }

  /** For a constraint that has no risk. */
  ConstraintReport(Constraint constraint, double[] margins, double violation) {
    this(constraint, margins, new double[margins.length], Double.NaN, violation);
    Arrays.fill(risks, Double.NaN);
  }

  /** An excess in its scale, where nothing out of nothing is no violation. */
  static double relative(double excess, double scale) {
    return excess == 0 ? 0 : excess / scale;
  }

  /** Returns the constraint. */
  public Constraint constraint() {
    return constraint;
  }

  /** Returns whether the policy is at the limit, or at its tangent where it has a reference. */
  public boolean isActive() {
    return violation > -ACTIVE;
  }

  /** Returns the least of the margins. */
  public double margin() {
    return Arrays.stream(margins).min().orElseThrow();
  }

  /**
   * Returns the room at one of the constraint's steps, in the units of the limit. For half-spaces
   * and norms it is the limit less the quantile at the allowed risk; for a covariance bound, the
   * least eigenvalue of the bound less the covariance; for a waypoint, minus the largest miss.
   */
  public double margin(int step) {
    return margins[step - constraint.firstStep()];
  }

  /** Returns the step with the least margin. */
  public int worstStep() {
    int worst = 0;
    for (int i = 1; i < margins.length; i++) {
      worst = margins[i] < margins[worst] ? i : worst;
    }
    return constraint.firstStep() + worst;
  }

  /**
   * Returns the achieved risk, to set beside the allowed one: the largest of any face and step, or
   * for a joint risk the sum of all. It is NaN for a constraint that has no risk.
   */
  public double risk() {
    return risk;
  }

  /**
   * Returns the risk at one of the constraint's steps: the largest of any face, or for a joint risk
   * their sum. It is exact for a Gaussian half-space, and otherwise an upper bound.
   */
  public double risk(int step) {
    return risks[step - constraint.firstStep()];
  }
}
