package org.covsteer.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.covsteer.CovarianceBound;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.Solver;
import org.covsteer.Waypoint;
import org.covsteer.io.ProblemFiles;

/**
 * Times what a planner does: many versions of one problem, whose start and target wander. They are
 * solved in a loop, as a batch on all cores, and each from the solution before it.
 */
public final class Planner {
  /** The share of a standard deviation by which a mean moves, and of itself a covariance. */
  private static final double STEP = 0.02;

  /** A pass over all the versions is sized to take about this long, in seconds. */
  private static final double PASS = 0.25;

  private static final Solver ONE_THREAD = new Solver().withThreads(1);

  private Planner() {}

  /** Prints a line for each problem file, with the seconds for one problem in each way. */
  public static void main(String[] files) {
    for (String file : files) {
      System.out.println(measure(ProblemFiles.read(Path.of(file))));
    }
  }

  private static String measure(Problem problem) {
    double once = Timing.of(() -> Time.solved(ONE_THREAD.solve(problem))).seconds();
    int count = Math.max(16, Math.min(2000, (int) (PASS / once)));
    List<Problem> versions = versions(problem, count);
    Solution start = ONE_THREAD.solve(problem);
    List<Solution> scratch = loop(versions);
    List<Solution> again = chain(versions, start);
    double difference = 0;
    for (int i = 0; i < count; i++) {
      difference = Math.max(difference, Math.abs(again.get(i).cost() / scratch.get(i).cost() - 1));
    }
    return String.format(
        Locale.ROOT,
        "problems %d loop %g batch %g again %g iterations %g iterationsAgain %g difference %g",
        count,
        Timing.of(() -> loop(versions)).seconds() / count,
        Timing.of(() -> new Solver().solveAll(versions).forEach(Time::solved)).seconds() / count,
        Timing.of(() -> chain(versions, start)).seconds() / count,
        scratch.stream().mapToInt(Solution::iterations).average().orElseThrow(),
        again.stream().mapToInt(Solution::iterations).average().orElseThrow(),
        difference);
  }

  private static List<Solution> loop(List<Problem> problems) {
    return problems.stream().map(problem -> Time.solved(ONE_THREAD.solve(problem))).toList();
  }

  private static List<Solution> chain(List<Problem> problems, Solution start) {
    List<Solution> solutions = new ArrayList<>();
    Solution last = start;
    for (Problem problem : problems) {
      last = Time.solved(ONE_THREAD.solve(problem, last));
      solutions.add(last);
    }
    return solutions;
  }

  /** The start only narrows and the target only widens, so that every version stays feasible. */
  private static List<Problem> versions(Problem problem, int count) {
    Random random = new Random(1);
    Waypoint goal = problem.terminalMean().orElseThrow();
    CovarianceBound target = problem.terminalCovariance().orElseThrow();
    List<Problem> versions = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[][] start = times(problem.initialCovariance(), 1 - STEP * random.nextDouble());
      double[][] end = times(target.atMost(), 1 + STEP * random.nextDouble());
      versions.add(
          problem.toBuilder()
              .initial(moved(problem.initialMean(), start, random), start)
              .terminal(moved(goal.mean(), end, random), end)
              .build());
    }
    return versions;
  }

  private static double[] moved(double[] mean, double[][] covariance, Random random) {
    double[] moved = new double[mean.length];
    Arrays.setAll(
        moved, i -> mean[i] + STEP * Math.sqrt(covariance[i][i]) * random.nextDouble(-1, 1));
    return moved;
  }

  private static double[][] times(double[][] matrix, double factor) {
    return Arrays.stream(matrix)
        .map(row -> Arrays.stream(row).map(entry -> entry * factor).toArray())
        .toArray(double[][]::new);
  }
}
