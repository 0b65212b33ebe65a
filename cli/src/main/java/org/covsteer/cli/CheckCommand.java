package org.covsteer.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.covsteer.io.ProblemFiles;
import picocli.CommandLine.Model.ArgSpec;

/** {@code covsteer check}. */
final class CheckCommand extends Command {
  private final ArgSpec problemFile = addProblem();

  CheckCommand() {
    super("Validate a problem without solving it.", "A valid problem may still be infeasible.");
  }

  @Override
  public Integer call() throws IOException {
    Path source = problemFile.getValue();
    out().println(source + " is valid: " + Summary.size(ProblemFiles.read(source)) + ".");
    return ExitCode.OK;
  }
}
