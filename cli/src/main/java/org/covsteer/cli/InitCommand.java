package org.covsteer.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import org.covsteer.io.AtomicFile;
import picocli.CommandLine.Model.ArgSpec;

/** {@code covsteer init}. */
final class InitCommand extends Command {
  private final ArgSpec problemFile =
      add(file("FILE", "The new file (default problem.yaml).").arity("0..1").required(false));

  InitCommand() {
    super("Write a commented starter problem.", "An existing file is never replaced.");
  }

  @Override
  public Integer call() throws IOException {
    Path given = problemFile.getValue();
    Path target = Objects.requireNonNullElse(given, Path.of("problem.yaml"));
    String name = target.toString().toLowerCase(Locale.ROOT);
    if (!name.endsWith(".yaml") && !name.endsWith(".yml")) {
      throw new Refusal("init " + target + ": the starter is YAML; end the name with .yaml");
    }
    if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new Refusal("init " + target + ": this file exists; give another name, or delete it");
    }
    try (InputStream starter = InitCommand.class.getResourceAsStream("starter.yaml")) {
      AtomicFile.write(target, Objects.requireNonNull(starter)::transferTo);
    }
    out().println("Wrote " + target + ". Edit it, then run 'covsteer solve' on it.");
    return ExitCode.OK;
  }
}
