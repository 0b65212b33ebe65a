package org.covsteer.io;

import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import org.covsteer.Conflict;
import org.covsteer.ConstraintReport;
import org.covsteer.Policy;
import org.covsteer.Prediction;
import org.covsteer.Problem;
import org.covsteer.Solution;

/** A result as flat variables, the same in .mat and .npz. */
final class ResultVariables {
  /** What a number stands for, where the format has a type for it. */
  enum Kind {
    REAL,
    WHOLE,
    FLAG
  }

  /** A file of named arrays. */
  interface Sink {
    void text(String name, String value) throws IOException;

    void texts(String name, List<String> values) throws IOException;

    void number(String name, Kind kind, double value) throws IOException;

    void vector(String name, Kind kind, double[] values) throws IOException;

    void table(String name, Kind kind, double[][] rows, int columns) throws IOException;

    void vectorPerStep(String name, int steps, IntFunction<double[]> at) throws IOException;

    void matrixPerStep(String name, int steps, IntFunction<double[][]> at) throws IOException;
  }

  private ResultVariables() {}

  static void write(Problem problem, Solution solution, Sink file) throws IOException {
    file.number(Version.KEY, Kind.WHOLE, Version.CURRENT);
    file.text("status", Words.of(solution.status()));
    file.text("message", solution.message());
    file.number("cost", Kind.REAL, solution.cost());
    file.number("costLowerBound", Kind.REAL, solution.costLowerBound());
    file.number("relaxationGap", Kind.REAL, solution.relaxationGap());
    file.text("engine", Words.of(solution.engine()));
    file.number("iterations", Kind.WHOLE, solution.iterations());
    file.number("solveTime", Kind.REAL, solution.solveTime().toNanos() / 1e9);
    file.texts("states", problem.states());
    file.texts("inputs", problem.inputs());
    conflicts(solution.conflicts(), problem.horizon(), file);
    if (solution.hasPolicy()) {
      policy(solution.policy(), solution.prediction(), file);
      constraints(solution.prediction().constraints(), file);
    }
  }

  private static void conflicts(List<Conflict> all, int horizon, Sink file) throws IOException {
    file.texts("conflictKey", all.stream().map(Conflict::key).toList());
    file.texts("conflictDescription", all.stream().map(Conflict::description).toList());
    file.vector(
        "conflictDistance", Kind.REAL, all.stream().mapToDouble(Conflict::distance).toArray());
    double[][] steps = new double[all.size()][horizon + 1];
    for (int i = 0; i < steps.length; i++) {
      for (int step : all.get(i).steps()) {
        steps[i][step] = 1;
      }
    }
    file.table("conflictSteps", Kind.FLAG, steps, horizon + 1);
  }

  private static void policy(Policy policy, Prediction prediction, Sink file) throws IOException {
    int horizon = policy.horizon();
    file.matrixPerStep("K", horizon, policy::gain);
    file.vectorPerStep("v", horizon, policy::feedforward);
    file.vectorPerStep("mean", horizon + 1, policy::mean);
    if (policy.hasInputNoise()) {
      file.matrixPerStep("inputNoise", horizon, policy::inputNoise);
    }
    file.matrixPerStep("covariance", horizon + 1, prediction::covariance);
    file.vectorPerStep("inputMean", horizon, prediction::inputMean);
    file.matrixPerStep("inputCovariance", horizon, prediction::inputCovariance);
  }

  private static void constraints(List<ConstraintReport> all, Sink file) throws IOException {
    file.texts("constraintType", all.stream().map(r -> r.constraint().type()).toList());
    file.texts("constraintName", all.stream().map(r -> r.constraint().name()).toList());
    file.vector(
        "constraintActive",
        Kind.FLAG,
        all.stream().mapToDouble(r -> r.isActive() ? 1 : 0).toArray());
    file.vector("constraintRisk", Kind.REAL, all.stream().mapToDouble(r -> r.risk()).toArray());
    file.vector("constraintMargin", Kind.REAL, all.stream().mapToDouble(r -> r.margin()).toArray());
    file.vector(
        "constraintWorstStep", Kind.WHOLE, all.stream().mapToDouble(r -> r.worstStep()).toArray());
  }
}
