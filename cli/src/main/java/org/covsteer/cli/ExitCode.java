package org.covsteer.cli;

import org.covsteer.Status;

/** The exit codes that scripts rely on. */
final class ExitCode {
  static final int OK = 0;
  static final int NOT_CONVERGED = 1;
  static final int BAD_INPUT = 2;
  static final int INFEASIBLE = 3;

  /** A fault in covsteer or its installation: EX_SOFTWARE of sysexits.h. */
  static final int INTERNAL_ERROR = 70;

  /** A process that a signal ended has this code plus the signal's number. */
  static final int SIGNALLED = 128;

  private ExitCode() {}

  static int of(Status status) {
    return switch (status) {
      case OPTIMAL, LOCALLY_OPTIMAL -> OK;
      case NOT_CONVERGED -> NOT_CONVERGED;
      case INFEASIBLE -> INFEASIBLE;
    };
  }
}
