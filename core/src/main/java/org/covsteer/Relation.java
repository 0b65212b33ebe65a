package org.covsteer;

/** How the terminal covariance relates to its target. */
public enum Relation {
  /** Σ[N] = Σf. */
  EQUAL,
  /** Σ[N] ⪯ Σf. */
  AT_MOST
}
