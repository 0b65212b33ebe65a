package org.covsteer.internal.program;

/** The arithmetic gave out at a point from which a solve cannot go on. */
public final class NumericalFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NumericalFailure(String cause) {
    super(cause);
  }
}
