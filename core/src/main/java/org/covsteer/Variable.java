package org.covsteer;

/** What a constraint limits. */
public enum Variable {
  /** The state x[k], k = 0..N. */
  STATE,
  /** The input u[k], k = 0..N−1. */
  CONTROL
}
