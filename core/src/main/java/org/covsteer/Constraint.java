package org.covsteer;

import java.util.List;

/**
 * A limit on the state or the input. Constraints are immutable, and are checked when the problem is
 * built. Steps and indices count from 0.
 *
 * <p>Later releases may add kinds, so code that tells them apart needs a default branch.
 */
public abstract sealed class Constraint permits Polytope, Norm, Waypoint, CovarianceBound {
  final Scope scope;

  Constraint(Scope scope) {
    this.scope = scope;
  }

  /** Returns P(a'z ≤ b) ≥ 1 − risk at each step, where z is the state or the input. */
  public static Polytope chance(Variable variable, double[] a, double b, double risk) {
    return Polytope.of(Polytope.CHANCE, variable, new double[][] {a}, new double[] {b}, risk);
  }

  /** Returns P(a[i]'z ≤ b[i]) ≥ 1 − risk for each face i and each step. */
  public static Polytope polytope(Variable variable, double[][] a, double[] b, double risk) {
    return Polytope.of(Polytope.POLYTOPE, variable, a, b, risk);
  }

  /**
   * Returns lower ≤ z[indices] ≤ upper, with this risk for each face and step. An infinite entry
   * leaves its side open.
   */
  public static Polytope box(
      Variable variable, int[] indices, double[] lower, double[] upper, double risk) {
    return Polytope.box(Scope.of(variable, indices), lower, upper, risk);
  }

  /** Returns P(‖z‖ ≤ limit) ≥ 1 − risk at each step, enforced by a safe bound. */
  public static Norm norm(Variable variable, double limit, double risk) {
    return new Norm(Scope.of(variable, null), limit, risk, TailBound.GAUSSIAN);
  }

  /** Returns E x[step][indices] = mean. */
  public static Waypoint waypoint(int step, int[] indices, double[] mean) {
    return new Waypoint(Scope.of(Variable.STATE, indices).withSteps(step, step), mean.clone());
  }

  /** Returns Cov z[indices] ⪯ atMost at each step. */
  public static CovarianceBound covarianceBound(
      Variable variable, int[] indices, double[][] atMost) {
    return new CovarianceBound(Scope.of(variable, indices), Copies.of(atMost));
  }

  /** Returns the {@code type} that a problem file gives this constraint. */
  public abstract String type();

  /** Returns the name for messages and plots, which is empty if none was given. */
  public final String name() {
    return scope.name();
  }

  /** Returns what is limited. */
  public final Variable variable() {
    return scope.variable();
  }

  /** Returns the first step at which the constraint holds. */
  public final int firstStep() {
    return scope.from();
  }

  /**
   * Returns the last step at which the constraint holds. Where it is left to the horizon, it is
   * {@link Integer#MAX_VALUE}, except in the constraints that {@link Problem#constraints} returns.
   */
  public final int lastStep() {
    return scope.to();
  }

  /** The chosen components, or none if they are left to the problem. */
  final int[] chosen() {
    int[] indices = scope.indices();
    return indices == null ? new int[0] : indices.clone();
  }

  /** Checks this constraint against the size of its variable, and spells out its defaults. */
  abstract Constraint resolve(String key, int size, int horizon);

  /** Adds the stage-local limits that stand for this constraint. */
  abstract void lower(Lowering out);

  /** Tests the exact constraint on a replayed policy. */
  abstract ConstraintReport check(Trajectory path);

  /** One face of the constraint in words, where the variable's components have these names. */
  abstract String describe(List<String> names, int face);

  final int stepCount() {
    return lastStep() - firstStep() + 1;
  }
}
