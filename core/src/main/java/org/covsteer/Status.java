package org.covsteer;

/** What a solve has proved. */
public enum Status {
  /** The replayed policy meets every constraint, and its cost meets a dual bound. */
  OPTIMAL,
  /** Exact chance constraints: the replayed policy meets them, and the iteration has settled. */
  LOCALLY_OPTIMAL,
  /** No proof either way: a limit was reached, or the arithmetic or a heuristic gave out. */
  NOT_CONVERGED,
  /** A checked certificate shows that the constraints conflict. */
  INFEASIBLE
}
