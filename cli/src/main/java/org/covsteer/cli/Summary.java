package org.covsteer.cli;

import java.util.List;
import org.covsteer.Constraint;
import org.covsteer.ConstraintReport;
import org.covsteer.Norm;
import org.covsteer.Polytope;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.Waypoint;

/** The outcome of a solve in a screenful of text. */
final class Summary {
  private static final int COST_DIGITS = 8;
  private static final int WIDTH = 100;
  private static final int MOST_ROWS = 20;

  private Summary() {}

  static String of(Problem problem, Solution solution) {
    StringBuilder text = new StringBuilder(facts(problem, solution).toString());
    text.append('\n').append(wrap(solution.message()));
    if (solution.hasPolicy()) {
      text.append(constraints(solution.prediction().constraints()));
    }
    return Terminal.printable(text.toString());
  }

  static String size(Problem problem) {
    return String.join(
        ", ",
        Numbers.count(problem.stateSize(), "state"),
        Numbers.count(problem.inputSize(), "input"),
        Numbers.count(problem.horizon(), "step"),
        Numbers.count(problem.constraints().size(), "constraint"));
  }

  private static Table facts(Problem problem, Solution solution) {
    String status =
        switch (solution.status()) {
          case OPTIMAL -> "optimal";
          case LOCALLY_OPTIMAL -> "locally optimal";
          case NOT_CONVERGED -> "not converged";
          case INFEASIBLE -> "infeasible";
        };
    String engine =
        switch (solution.engine()) {
          case AUTO -> "";
          case NEWTON -> " (Newton)";
          case INTERIOR_POINT -> " (interior point)";
        };
    Table table = new Table("Problem", size(problem));
    table.add("Status", status);
    if (solution.hasPolicy()) {
      table.add("Cost", Numbers.format(solution.cost(), COST_DIGITS));
    }
    if (Double.isFinite(solution.costLowerBound())) {
      table.add("Lower bound", Numbers.format(solution.costLowerBound(), COST_DIGITS));
    }
    if (solution.hasPolicy() && solution.policy().hasInputNoise()) {
      table.add("Input noise", "needed: add noise of covariance policy.inputNoise[k] to u[k]");
    }
    String seconds = Numbers.format(solution.solveTime().toNanos() / 1e9, 2);
    table.add(
        "Time", seconds + " s, " + Numbers.count(solution.iterations(), "iteration") + engine);
    return table;
  }

  /** Lists every constraint, or of a long list only the first that are active. */
  private static String constraints(List<ConstraintReport> reports) {
    Table table = new Table("Constraint", "Active", "Risk", "Allowed", "Margin", "At step");
    int shown = 0;
    int active = 0;
    for (int i = 0; i < reports.size(); i++) {
      ConstraintReport report = reports.get(i);
      active += report.isActive() ? 1 : 0;
      if (shown < MOST_ROWS && (report.isActive() || reports.size() <= MOST_ROWS)) {
        table.add(row(i, report));
        shown++;
      }
    }
    String text = shown == 0 ? "" : "\n" + table;
    if (shown < reports.size()) {
      text += "\nActive constraints: " + active + " of " + reports.size();
      text += ". The result file (--out) lists all.\n";
    }
    return text;
  }

  private static String[] row(int index, ConstraintReport report) {
    Constraint constraint = report.constraint();
    String name = constraint.name().isEmpty() ? constraint.type() : constraint.name();
    String allowed = "";
    if (constraint instanceof Polytope polytope) {
      allowed = Numbers.format(polytope.risk(), 4) + (polytope.isJoint() ? " in all" : "");
    } else if (constraint instanceof Norm norm) {
      allowed = Numbers.format(norm.risk(), 4);
    }
    return new String[] {
      "[" + index + "] " + name,
      report.isActive() ? "yes" : "no",
      allowed.isEmpty() ? "" : Numbers.format(report.risk(), 4),
      allowed,
      constraint instanceof Waypoint ? "" : Numbers.format(report.margin(), 3),
      Integer.toString(report.worstStep())
    };
  }

  /** Breaks long lines at spaces, and ends the last one. */
  private static String wrap(String paragraphs) {
    StringBuilder text = new StringBuilder();
    for (String line : paragraphs.split("\n", -1)) {
      int start = 0;
      while (line.length() - start > WIDTH && line.lastIndexOf(' ', start + WIDTH) > start) {
        int end = line.lastIndexOf(' ', start + WIDTH);
        text.append(line, start, end).append('\n');
        start = end + 1;
      }
      text.append(line, start, line.length()).append('\n');
    }
    return text.toString();
  }
}
