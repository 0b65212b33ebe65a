package org.covsteer.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import org.covsteer.Problem;

/** Reads and writes problem files. Every method throws {@link FileException} if it cannot. */
public final class ProblemFiles {
  private ProblemFiles() {}

  /** Reads and checks a problem in YAML, JSON, .mat or .npz. */
  public static Problem read(Path file) {
    return read(Source.of(file));
  }

  /**
   * Reads a problem, and tells which data files it refers to, so that a caller can keep from
   * overwriting one. A file may be told more than once.
   */
  public static Problem read(Path file, Consumer<Path> dataFiles) {
    return read(Source.of(file, new Budget(), dataFiles));
  }

  static Problem read(Source source) {
    if (Variables.holds(source)) {
      return VariableProblem.read(source);
    }
    if (source.extension().equals("csv") || source.extension().equals("npy")) {
      throw source.error("holds one matrix, not a problem; refer to it from a YAML problem file");
    }
    return ProblemReader.read(Node.root(source, parse(source, source.text())));
  }

  /** By the extension, or where that says nothing, by how the text begins. */
  private static Value parse(Source source, String text) {
    boolean json =
        source.extension().equals("json")
            || (!source.isYaml()
                && text.stripLeading().startsWith("{")
                && text.substring(text.indexOf('{') + 1).stripLeading().startsWith("\""));
    return json ? JsonTree.parse(source, text) : YamlTree.parse(source, text);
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
    if (Variables.holds(Source.of(file))) {
      throw new FileException(
          file.toString(), "a problem is written as JSON; end the name in .json");
    }
    AtomicFile.write(file, out -> ProblemJson.write(problem, out));
  }

  /** Returns the JSON Schema of YAML and JSON problem files, for editors. */
  public static String schema() {
    try (InputStream in = ProblemFiles.class.getResourceAsStream("problem.schema.json")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
