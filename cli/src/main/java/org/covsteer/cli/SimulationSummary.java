package org.covsteer.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.covsteer.Constraint;
import org.covsteer.Policy;
import org.covsteer.Polytope;
import org.covsteer.Prediction;
import org.covsteer.Problem;
import org.covsteer.TailBound;
import org.covsteer.simulation.Estimate;
import org.covsteer.simulation.Measure;
import org.covsteer.simulation.Observation;
import org.covsteer.simulation.Simulation;
import org.covsteer.simulation.Verdict;

/** The outcome of a simulation in a screenful of text. */
final class SimulationSummary {
  private static final int MOST_ROWS = 20;

  /** A violation on the linear model beyond this is not a solver's tolerance. */
  private static final double PLAIN_VIOLATION = 1e-2;

  private static final String READING =
      """

      Each row is the worst of its faces and steps, which tends to overstate; its interval allows for that.
      "consistent" means that the interval holds the limit, as it should where a constraint is active.
      """;

  private SimulationSummary() {}

  static String of(Problem problem, Policy policy, Simulation run) {
    StringBuilder text = new StringBuilder(facts(problem, policy, run).toString());
    if (run.prediction().violation() > PLAIN_VIOLATION) {
      text.append("\nThis policy misses a constraint or the target even on the linear model.\n");
    }
    text.append('\n').append(moments(problem, run));
    if (!run.constraints().isEmpty() || !run.targets().isEmpty()) {
      text.append('\n').append(conditions(run)).append(READING);
    }
    if (problem.plant().isPresent()
        && run.targets().stream().anyMatch(SimulationSummary::isTight)) {
      text.append(
          "The final spread is below its target in some direction, as it is where a model has\n");
      text.append("extraNoise: that is planned for, but not flown.\n");
    }
    return Terminal.printable(text.toString());
  }

  private static boolean isTight(Observation seen) {
    return seen.measure() == Measure.LEAST_RATIO && seen.verdict() == Verdict.BROKEN;
  }

  private static Table facts(Problem problem, Policy policy, Simulation run) {
    String noise =
        switch (run.noise()) {
          case GAUSSIAN -> "Gaussian";
          case UNIFORM -> "uniform";
          case HEAVY_TAILED -> "heavy-tailed";
        };
    Table table = new Table("Problem", Summary.size(problem));
    table.add(
        "Flown",
        "%s samples on the %s model, %s noise, seed %s%s"
            .formatted(
                run.samples(),
                problem.plant().isPresent() ? "nonlinear" : "linear",
                noise,
                run.seed(),
                policy.hasInputNoise() ? ", with the policy's input noise" : ""));
    if (run.diverged() > 0) {
      table.add(
          "Diverged",
          Numbers.count(run.diverged(), "sample") + ": counted as violations, and in no moment");
    }
    table.add(
        "Cost",
        "%s (95%% interval %s), predicted %s"
            .formatted(
                Numbers.format(run.cost().value(), 6),
                interval(run.cost(), 6),
                Numbers.format(run.prediction().cost(), 6)));
    return table;
  }

  /** Each state at the end, and how far its spread strays from the prediction on the way. */
  private static String moments(Problem problem, Simulation run) {
    int n = Math.min(problem.stateSize(), MOST_ROWS);
    int end = problem.horizon();
    Prediction prediction = run.prediction();
    double[] least = new double[n];
    double[] most = new double[n];
    boolean[] spreads = new boolean[n];
    double[] peak = new double[n];
    for (int k = 0; k <= end; k++) {
      double[][] predicted = prediction.covariance(k);
      for (int i = 0; i < n; i++) {
        peak[i] = Math.max(peak[i], predicted[i][i]);
      }
    }
    for (int k = 0; k <= end; k++) {
      double[][] predicted = prediction.covariance(k);
      double[][] seen = run.covariance(k);
      for (int i = 0; i < n; i++) {
        // A variance that is all rounding gives no ratio.
        if (predicted[i][i] > 1e-14 * peak[i]) {
          double ratio = Math.sqrt(seen[i][i] / predicted[i][i]);
          least[i] = spreads[i] ? Math.min(least[i], ratio) : ratio;
          most[i] = Math.max(most[i], ratio);
          spreads[i] = true;
        }
      }
    }
    Table table =
        new Table(
            "State",
            "Final mean",
            "Predicted",
            "Final sd",
            "Predicted",
            "Sd / predicted, all steps");
    for (int i = 0; i < n; i++) {
      double deviation = Math.sqrt(Math.max(0, prediction.covariance(end)[i][i]));
      table.add(
          problem.states().get(i),
          mean(run.mean(end)[i], deviation),
          mean(prediction.mean(end)[i], deviation),
          Numbers.format(Math.sqrt(run.covariance(end)[i][i]), 4),
          Numbers.format(deviation, 4),
          spreads[i] ? Numbers.format(least[i], 3) + " to " + Numbers.format(most[i], 3) : "");
    }
    return table + rest(problem.stateSize() - n, "state");
  }

  /** A mean to about a thousandth of its standard deviation. */
  private static String mean(double value, double deviation) {
    if (!(deviation > 0) || !Double.isFinite(value)) {
      return Numbers.format(value, 6);
    }
    double digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(deviation)) + 4;
    return digits < 1 ? "0" : Numbers.format(value, (int) Math.min(digits, 12));
  }

  /** Lists every condition, or of a long list those with the worst verdicts. */
  private static String conditions(Simulation run) {
    List<Observation> all = run.constraints();
    List<Integer> shown = new ArrayList<>(IntStream.range(0, all.size()).boxed().toList());
    shown.sort(Comparator.comparing(i -> all.get(i).verdict(), Comparator.reverseOrder()));
    Table table =
        new Table(
            "Condition",
            "Measure",
            "Observed",
            "95% interval",
            "Predicted",
            "Allowed",
            "Step",
            "Verdict");
    for (int i : shown.stream().limit(MOST_ROWS).sorted().toList()) {
      Constraint constraint = all.get(i).constraint();
      String name = constraint.name().isEmpty() ? constraint.type() : constraint.name();
      double risk = run.prediction().constraints().get(i).risk();
      String predicted = (isExact(constraint) ? "" : "≤ ") + Numbers.format(risk, 3);
      table.add(row("[" + i + "] " + name, all.get(i), Double.isNaN(risk) ? "" : predicted));
    }
    for (Observation target : run.targets()) {
      table.add(row("target", target, ""));
    }
    return table + rest(all.size() - MOST_ROWS, "constraint");
  }

  /** Whether the predicted risk is the probability itself, and not a bound on it. */
  private static boolean isExact(Constraint constraint) {
    return constraint instanceof Polytope faces
        && faces.bound() == TailBound.GAUSSIAN
        && !faces.isJoint();
  }

  private static String[] row(String name, Observation seen, String predicted) {
    boolean joint = seen.constraint() instanceof Polytope faces && faces.isJoint();
    String measure =
        switch (seen.measure()) {
          case RATE -> joint ? "rate of paths" : "violation rate";
          case LARGEST_RATIO -> "most variance / limit";
          case LEAST_RATIO -> "least variance / limit";
          case MISS -> "miss of the mean";
        };
    String verdict = seen.verdict().name();
    return new String[] {
      name,
      measure,
      Numbers.format(seen.estimate().value(), 3),
      interval(seen.estimate(), 3),
      predicted,
      (seen.measure() == Measure.LEAST_RATIO ? "≥ " : "") + Numbers.format(seen.limit(), 4),
      joint || seen.estimate().value() == 0 ? "" : Integer.toString(seen.worstStep()),
      seen.verdict() == Verdict.BROKEN ? verdict : verdict.toLowerCase(Locale.ROOT)
    };
  }

  private static String interval(Estimate estimate, int digits) {
    return Numbers.format(estimate.lower(), digits)
        + " to "
        + Numbers.format(estimate.upper(), digits);
  }

  private static String rest(int count, String noun) {
    return count > 0 ? "Not shown: " + Numbers.count(count, noun) + ". See --report.\n" : "";
  }
}
