package org.covsteer.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.covsteer.Policy;
import org.covsteer.Problem;
import org.covsteer.Solution;

/** Writes results, and reads their policies. A file's fault is a {@link FileException}. */
public final class ResultFiles {
  private ResultFiles() {}

  /** Finds out before a solve whether {@link #write} knows this extension and could write here. */
  public static void check(Path file) {
    AtomicFile.check(file);
  }

  /** Writes a result as .json, .mat, .npz or .csv, by extension, and replaces it atomically. */
  public static void write(Problem problem, Solution solution, Path file) {
    AtomicFile.write(file, out -> ResultJson.write(problem, solution, out, true));
  }

  /** Writes a result as JSON in UTF-8, without any line break. The stream is left open. */
  public static void writeJson(Problem problem, Solution solution, OutputStream out)
      throws IOException {
    ResultJson.write(problem, solution, out, false);
  }

  /** Reads the policy from a .json, .mat or .npz result. */
  public static Policy readPolicy(Path file) {
    Source source = Source.of(file);
    return PolicyReader.read(
        Node.root(source, JsonTree.parse(source, Decoding.text(source, source.bytes()))));
  }
}
