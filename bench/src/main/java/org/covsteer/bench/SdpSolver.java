package org.covsteer.bench;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.covsteer.Problem;
import org.covsteer.io.SdpaExport;

/** A general SDP solver, run on a convex problem's export as an independent check. */
public enum SdpSolver {
  /** The {@code sdpa} command. */
  SDPA {
    @Override
    List<String> command(Path folder) throws IOException {
      // The defaults, but for a larger starting point and for the bounds on the objective, which
      // would call a cost of 1e5 unbounded.
      Files.writeString(
          folder.resolve("param.sdpa"),
          "200 1e-7 1e4 2 -1e30 1e30 0.1 0.2 0.9 1e-7 NOPRINT NOPRINT NOPRINT %+.16e "
              .replace(' ', '\n'));
      return List.of("sdpa", "-ds", FILE, "-o", "result", "-p", "param.sdpa", "-numThreads", "1");
    }

    @Override
    Outcome read(String log) {
      boolean feasible = Pattern.compile("phase.value *= *pd(OPT|FEAS)").matcher(log).find();
      return Outcome.of(
          feasible,
          Pattern.compile("phase.value *= *(pUNBD|pFEAS_dINF|pdINF)").matcher(log).find(),
          number(log, "objValDual *="),
          number(log, "objValPrimal *="),
          log);
    }
  },
  /** The {@code csdp} command. */
  CSDP {
    @Override
    List<String> command(Path folder) throws IOException {
      // By default it perturbs the objective, which spoils its dual bound.
      Files.writeString(folder.resolve("param.csdp"), "perturbobj=0\n");
      return List.of("csdp", FILE);
    }

    @Override
    Outcome read(String log) {
      return Outcome.of(
          log.contains("\nSuccess: SDP solved"),
          log.contains("\nSuccess: SDP is primal infeasible"),
          number(log, "Primal objective value:"),
          number(log, "Dual objective value:"),
          log);
    }
  };

  /** What a solver says of a problem. */
  public enum Verdict {
    /** Both of its points are feasible, and their costs agree to a millionth. */
    SOLVED,
    /** It declares the problem infeasible. CSDP has a certificate; SDPA may only have run far. */
    INFEASIBLE,
    /** Anything else, such as a stall or the time limit. */
    UNDECIDED
  }

  /**
   * A solver's answer.
   *
   * @param cost the cost of its point, in the problem's terms, or NaN if it printed none
   * @param lowerBound its dual bound on the cost
   * @param log all that it printed
   */
  public record Outcome(Verdict verdict, double cost, double lowerBound, String log) {
    private static Outcome of(
        boolean feasible, boolean infeasible, double value, double bound, String log) {
      boolean solved = feasible && Math.abs(value - bound) <= 1e-6 * Math.abs(value);
      Verdict otherwise = infeasible ? Verdict.INFEASIBLE : Verdict.UNDECIDED;
      return new Outcome(solved ? Verdict.SOLVED : otherwise, -value, -bound, log);
    }
  }

  private static final String FILE = "problem.dat-s";

  abstract List<String> command(Path folder) throws IOException;

  abstract Outcome read(String log);

  /** Returns whether the command is on the path. */
  public boolean isInstalled() {
    return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .anyMatch(folder -> new File(folder, name().toLowerCase(Locale.ROOT)).canExecute());
  }

  /**
   * Exports a problem and solves it on one thread. The solvers' tolerances are absolute for a cost
   * below 1, so scale a tiny cost up first.
   *
   * @throws org.covsteer.InvalidProblemException if the problem is not convex
   */
  public Outcome solve(Problem problem, Duration limit) {
    try {
      Path folder = Files.createTempDirectory("covsteer-sdp");
      try {
        SdpaExport.write(problem, folder.resolve(FILE));
        return read(run(folder, limit));
      } finally {
        try (Stream<Path> files = Files.list(folder)) {
          files.forEach(file -> file.toFile().delete());
        }
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private String run(Path folder, Duration limit) throws IOException {
    Path log = folder.resolve("log");
    ProcessBuilder builder = new ProcessBuilder(command(folder)).directory(folder.toFile());
    builder.environment().put("OPENBLAS_NUM_THREADS", "1");
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      process.destroyForcibly().onExit().join();
    }
    return Files.readString(log, StandardCharsets.ISO_8859_1);
  }

  private static double number(String log, String label) {
    Matcher found = Pattern.compile(label + " *([-+]?[0-9.]+e[-+][0-9]+)").matcher(log);
    return found.find() ? Double.parseDouble(found.group(1)) : Double.NaN;
  }
}
