package org.covsteer.cli;

import org.covsteer.io.ProblemFiles;

/** {@code covsteer schema}. */
final class SchemaCommand extends Command {
  SchemaCommand() {
    super("Print the JSON Schema of problem files, for editors.");
  }

  @Override
  public Integer call() {
    out().print(ProblemFiles.schema());
    return ExitCode.OK;
  }
}
