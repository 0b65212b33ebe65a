package org.covsteer.io;

import java.nio.file.Path;
import org.covsteer.Problem;

/** Reads and writes problem files. Every method throws {@link FileException} if it cannot. */
public final class ProblemFiles {
  private ProblemFiles() {}

  /** Reads and checks a problem in YAML, JSON, .mat or .npz. */
  public static Problem read(Path file) {
    return read(Source.of(file));
  }

  static Problem read(Source source) {
    String text = Decoding.text(source, source.bytes());
    Value tree =
        source.extension().equals("json")
            ? JsonTree.parse(source, text)
            : YamlTree.parse(source, text);
    return ProblemReader.read(Node.root(source, tree));
  }

  /**
   * Reads and checks a problem from the bytes of a JSON file.
   *
   * @param name what messages call the problem, in place of a file's name
   */
  public static Problem readJson(byte[] json, String name) {
    Source source = Source.named(name);
    return ProblemReader.read(
        Node.root(source, JsonTree.parse(source, Decoding.text(source, json))));
  }

  /**
   * Writes a problem as JSON, which reads back to exactly the same numbers. Of a nonlinear problem
   * it writes the linearisation. The file is replaced atomically.
   */
  public static void write(Problem problem, Path file) {
    AtomicFile.write(file, out -> ProblemJson.write(problem, out));
  }
}
