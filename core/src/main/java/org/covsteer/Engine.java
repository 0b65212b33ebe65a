package org.covsteer;

/** The method that steers the covariance. */
public enum Engine {
  /** Newton first, and the interior-point method where that does not settle the problem. */
  AUTO,
  /** Newton's method on the terminal multiplier. It cannot enforce limits along the path. */
  NEWTON,
  /** The stage-structured interior-point method, which takes every problem. */
  INTERIOR_POINT
}
