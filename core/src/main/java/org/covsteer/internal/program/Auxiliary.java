package org.covsteer.internal.program;

/** A non-negative scalar variable that belongs to the limits of one step. */
public final class Auxiliary {
  /** Its linear cost. */
  public final double cost;

  /** Its natural size. If it has no cost, no feasible value is larger. */
  public final double size;

  public Auxiliary(double cost, double size) {
    this.cost = cost;
    this.size = size;
  }
}
