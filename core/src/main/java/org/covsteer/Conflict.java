package org.covsteer;

import java.util.List;

/** One of the constraints that together make a problem infeasible. */
public final class Conflict {
  private final String key;
  private final String description;
  private final List<Integer> steps;
  private final double distance;

  Conflict(String key, String description, List<Integer> steps, double distance) {
    this.key = key;
    this.description = description;
    this.steps = List.copyOf(steps);
    this.distance = distance;
  }

  /** Returns {@code constraints[i]}, {@code terminal.mean} or {@code terminal.covariance}. */
  public String key() {
    return key;
  }

  /** Returns the constraint in words, with the user's names. */
  public String description() {
    return description;
  }

  /** Returns the steps at which it takes part in the conflict, in order. */
  public List<Integer> steps() {
    return steps;
  }

  /**
   * Returns the least distance by which this constraint must move, if no other does. It is in the
   * units of the limit, which for a covariance are those of a variance.
   */
  public double distance() {
    return distance;
  }
}
