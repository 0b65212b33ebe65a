package org.covsteer;

/** Propagates a policy through the user's own problem. */
final class Replay {
  private Replay() {}

  static Prediction of(Problem problem, Policy policy) {
    throw new UnsupportedOperationException("Replay is not written yet.");
  }
}
