package org.covsteer.simulation;

/** A quantity as the samples show it, with a 95% confidence interval for its true value. */
public final class Estimate {
  /** The chance that the true value lies beyond one given end of the interval. */
  static final double TAIL = 0.025;

  static final Estimate INFINITE = exactly(Double.POSITIVE_INFINITY);

  private final double value;
  private final double lower;
  private final double upper;

  Estimate(double value, double lower, double upper) {
    this.value = value;
    this.lower = lower;
    this.upper = upper;
  }

  static Estimate exactly(double value) {
    return new Estimate(value, value, value);
  }

  /** Returns the value in the samples. */
  public double value() {
    return value;
  }

  /** Returns the lower end of the interval. */
  public double lower() {
    return lower;
  }

  /** Returns the upper end of the interval. */
  public double upper() {
    return upper;
  }

  @Override
  public String toString() {
    return value + " [" + lower + ", " + upper + "]";
  }
}
