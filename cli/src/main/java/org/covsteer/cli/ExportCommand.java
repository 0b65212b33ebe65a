package org.covsteer.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.covsteer.io.SdpaExport;
import picocli.CommandLine.Model.ArgSpec;

/** {@code covsteer export}. */
final class ExportCommand extends Command {
  private final ArgSpec problemFile = addProblem();
  private final ArgSpec programFile =
      add(option("--out", "FILE.dat-s", Path.class, "The file to write.").required(true));

  ExportCommand() {
    super("Write the semidefinite program in SDPA sparse format.");
  }

  @Override
  public Integer call() throws IOException {
    Path source = problemFile.getValue();
    Path target = programFile.getValue();
    OutputPaths.check("--out", target, source);
    SdpaExport.write(OutputPaths.readProblem(source, target), target);
    out().println("Wrote " + target + ".");
    return ExitCode.OK;
  }
}
