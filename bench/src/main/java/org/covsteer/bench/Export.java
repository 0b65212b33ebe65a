package org.covsteer.bench;

import java.nio.file.Path;
import org.covsteer.Problem;
import org.covsteer.io.ProblemFiles;
import org.covsteer.io.SdpaExport;

/** Writes a problem for the benchmark's peers: as plain JSON, or for SDPA. */
public final class Export {
  private Export() {}

  /** Takes the problem's file, and the file to write, whose name ends in .json or .dat-s. */
  public static void main(String[] args) {
    Problem problem = ProblemFiles.read(Path.of(args[0]));
    if (args[1].endsWith(".json")) {
      ProblemFiles.write(problem, Path.of(args[1]));
    } else {
      SdpaExport.write(problem, Path.of(args[1]));
    }
  }
}
