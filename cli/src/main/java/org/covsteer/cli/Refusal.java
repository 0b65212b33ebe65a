package org.covsteer.cli;

/** Bad input or usage. The message is for the user, and names the cause and the mend. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  Refusal(String message) {
    super(message);
  }
}
