package org.covsteer.internal.newton;

import org.covsteer.internal.linalg.Mat;

/** Solves Σ (G[k] Δ H[k] + H[k] Δ G[k]) = right side, for a symmetric Δ. */
interface Hessian {
  /** Prepares for solves with the present terms. False if they are not finite. */
  boolean factor();

  /** Sets {@code step} to Δ, with a relative residual of {@code accuracy} at worst. */
  void solve(Mat rightSide, double accuracy, Mat step);
}
