package org.covsteer.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.covsteer.InvalidProblemException;
import org.covsteer.io.FileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into a message and an exit code. */
final class Failures {
  private static final String MORE_MEMORY =
      "To allow more, set COVSTEER_OPTS, for example to -Xmx8g.";

  private Failures() {}

  static int explain(Throwable failure, PrintWriter err) {
    Throwable cause = failure.getCause();
    if (cause != null
        && (failure instanceof ExecutionException
            || failure instanceof UncheckedIOException
            || cause instanceof OutOfMemoryError)) {
      return explain(cause, err);
    }
    if (failure instanceof ParameterException usage) {
      say(usage.getMessage(), err);
      UnmatchedArgumentException.printSuggestions(usage, err);
      err.println("See '" + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    } else if (failure instanceof Refusal
        || failure instanceof FileException
        || failure instanceof InvalidProblemException) {
      say(failure.getMessage(), err);
    } else if (failure instanceof NoSuchFileException missing) {
      say(missing.getFile() + ": no such file or folder", err);
    } else if (failure instanceof AccessDeniedException denied) {
      say(denied.getFile() + ": permission denied", err);
    } else if (failure instanceof IOException) {
      say(failure.getMessage(), err);
    } else if (failure instanceof OutOfMemoryError) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      say("out of memory in a heap of " + megabytes + " MB. " + MORE_MEMORY, err);
    } else {
      return internalError(failure, err);
    }
    return ExitCode.BAD_INPUT;
  }

  private static int internalError(Throwable failure, PrintWriter err) {
    say("internal error: " + failure, err);
    if (Boolean.getBoolean("covsteer.trace")) {
      failure.printStackTrace(err);
    } else {
      err.println(
          "This is a bug. For a report, run again with COVSTEER_OPTS=-Dcovsteer.trace=true.");
    }
    return ExitCode.INTERNAL_ERROR;
  }

  private static void say(@Nullable String message, PrintWriter err) {
    err.println("covsteer: " + Terminal.printable(String.valueOf(message)));
  }
}
