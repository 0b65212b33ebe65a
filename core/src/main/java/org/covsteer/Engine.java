package org.covsteer;

/** The method that steers the covariance. */
public enum Engine {
  /** Newton first, and the interior-point method where that does not settle the problem. */
  AUTO,
  /**
   * Newton's method on the multipliers of the terminal condition and of a few active convex limits.
   * Forced on any other problem, it ends {@link Status#NOT_CONVERGED}.
   */
  NEWTON,
  /** The stage-structured interior-point method, which takes every problem. */
  INTERIOR_POINT
}
