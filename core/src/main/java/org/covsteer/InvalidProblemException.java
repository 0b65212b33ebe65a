package org.covsteer;

/** Bad input. The message names the key, what was found there and what is needed. */
public final class InvalidProblemException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private final String key;
  private final String detail;

  /**
   * @param key the place of the fault as a problem file spells it, such as {@code cost.R}
   * @param detail what was found and what is needed
   */
  public InvalidProblemException(String key, String detail) {
    super(key + ": " + detail);
    this.key = key;
    this.detail = detail;
  }

  /** Returns the place of the fault, such as {@code constraints[2].risk}. */
  public String key() {
    return key;
  }

  /** Returns the message without the key. */
  public String detail() {
    return detail;
  }
}
