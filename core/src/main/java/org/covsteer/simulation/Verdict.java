package org.covsteer.simulation;

/** What the samples say of a limit, by the confidence interval of the worst case. */
public enum Verdict {
  /** The whole interval is on the allowed side. */
  MET,
  /**
   * The interval holds the limit. That is to be expected of an active constraint, and is the best
   * that samples can say of an equality. It is also what too few samples give.
   */
  CONSISTENT,
  /**
   * The whole interval is beyond the limit. Where every condition holds, at most about one
   * simulation in 20 gives this verdict to any of them.
   */
  BROKEN
}
