package org.covsteer.internal.cone;

/**
 * A primal and a dual point inside a cone, with the step that Newton's method proposes for them.
 * The two parts of the step are tied by the linearised complementarity condition.
 */
public interface Pair {
  /** The number of eigenvalues. */
  int degree();

  /** The inner product of the two points. */
  double gap();

  /** The inner product of the two steps. */
  double stepProduct();

  /** Aims at complementarity μ. Adds this share of Mehrotra's term for the last step. */
  void aim(double mu, double correction);

  /** A step length up to {@code most} that stays inside the cone, and is nearly the longest. */
  double longestStep(double most);
}
