package org.covsteer;

import static org.covsteer.Matrices.identity;
import static org.covsteer.Variable.STATE;

/** A noisy double integrator that must come to rest at 0 from 5, in 20 steps of half a second. */
final class Cart {
  static final int HORIZON = 20;
  static final double[][] A = {{1, 0.5}, {0, 1}};
  static final double[][] B = {{0}, {0.5}};
  static final double NOISE = 0.05;

  private Cart() {}

  static Problem.Builder free() {
    return Problem.builder(HORIZON)
        .dynamics(A, B, identity(2, NOISE))
        .cost(identity(2, 1), identity(1, 1))
        .initial(new double[] {5, 0}, identity(2, 0.04));
  }

  static Problem.Builder parked() {
    return free().terminal(new double[2], identity(2, 0.02)).relation(Relation.AT_MOST);
  }

  /** A speed of at most 1, which the unconstrained optimum exceeds. */
  static Polytope speedLimit(double risk) {
    return Constraint.chance(STATE, new double[] {0, -1}, 1, risk);
  }

  /** A convex problem that needs the interior-point method. */
  static Problem.Builder limited() {
    return parked().constraint(speedLimit(0.05).withReference(0.02));
  }
}
