package org.covsteer;

import java.util.List;
import org.covsteer.internal.linalg.Workers;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.NumericalFailure;
import org.covsteer.internal.program.Presolve;
import org.covsteer.internal.program.Proof.Certificate;
import org.covsteer.internal.program.Relaxation;
import org.jspecify.annotations.Nullable;

/** One solve: scale and presolve, then ever fuller problems, until something is proved. */
final class Search {
  /** With more states than this, an interior-point solve is too dear to start for a mere proof. */
  private static final int LARGE = 20;

  private final Problem problem;
  private final Settings settings;
  private final @Nullable WarmStart warm;
  private final Watch watch;
  private final Scaling scaling;
  private @Nullable Steering steering;
  private @Nullable Explanation explanation;

  private Search(Problem problem, Settings settings, @Nullable WarmStart warm, Watch watch) {
    this.warm = warm;
    this.problem = problem;
    this.settings = settings;
    this.watch = watch;
    scaling = new Scaling(problem, new Workers(settings.threads()));
  }

  static Solution run(Problem problem, Settings settings, @Nullable Answer earlier, Thread caller) {
    Watch watch = new Watch(settings, caller);
    Footprint.check(problem);
    Candidate known = earlier == null ? null : earlier.candidate();
    Answer answer =
        new Search(problem, settings, known == null ? null : known.warmStart(), watch).answer();
    return new Solution(answer, watch.history, watch.elapsed());
  }

  private Answer answer() {
    String trouble;
    try {
      trouble = search();
    } catch (Watch.Stop stop) {
      trouble = String.valueOf(stop.getMessage());
    } catch (NumericalFailure failure) {
      trouble = "The arithmetic gave out: " + failure.getMessage() + ".";
    }
    Engine engine = steering == null ? Engine.AUTO : steering.engine;
    if (explanation != null) {
      return infeasible(explanation, engine);
    }
    Judge judge = steering == null ? null : steering.judge;
    Candidate best = judge == null ? null : judge.best;
    if (judge == null || best == null) {
      double bound = judge == null ? 0 : judge.lowerBound;
      return new Answer(Status.NOT_CONVERGED, trouble, null, bound, List.of(), engine);
    }
    double cost = best.prediction().cost();
    double bound = Math.min(cost, judge.lowerBound);
    String room =
        " No policy is more than " + Text.number(100 * (cost - bound) / cost, 2) + "% cheaper.";

    Status status = Status.NOT_CONVERGED;
    String message = trouble + " The policy meets every constraint." + room;
    if (judge.isOptimal()) {
      status = Status.OPTIMAL;
      message = "The replayed policy meets every constraint, and its cost meets a dual bound.";
    } else if (judge.isSettled()) {
      status = Status.LOCALLY_OPTIMAL;
      message = "The replayed policy meets every constraint, and the tangents have settled." + room;
    }
    if (best.policy().hasInputNoise()) {
      message +=
          " The relaxation is not tight: the target is reached only by adding random noise to the"
              + " input, with the covariances in the policy's inputNoise.";
    }
    return new Answer(status, message, best, bound, List.of(), engine);
  }

  /** Returns what stood in the way, in case nothing has been proved. */
  private String search() {
    watch.poll();
    Presolve presolve =
        new Presolve(scaling.model, Lowering.of(scaling), scaling.nominalSize(), watch);
    if (!presolve.broken.isEmpty()) {
      explanation = Explanation.of(problem, presolve.broken);
      return "";
    }
    if (presolve.overdrawn != null) {
      explanation = Explanation.of(problem, presolve.overdrawn);
      return "";
    }
    Steering engines = new Steering(scaling, presolve, settings, watch);
    steering = engines;
    return isSettledAtOnce(engines, presolve.limits) ? "" : persist(engines, presolve.limits);
  }

  /** Each problem here is a relaxation of the next, so the first valid policy is the optimum. */
  private boolean isSettledAtOnce(Steering engines, List<Limit> limits) {
    Judge judge = engines.judge;
    boolean resumed = warm != null && warm.load(scaling, limits);
    if (resumed && engines.resumeWithFewActive(limits)) {
      return true;
    }
    if (!engines.solveEnds(limits)) {
      return false;
    }
    if (judge.isOptimal() || engines.solveIfFewAreActive(limits)) {
      return true;
    }
    if (problem.n > LARGE && isRefutedByNewton(engines, limits)) {
      return true;
    }
    if (limits.stream().anyMatch(Limit::isAdaptive)) {
      boolean bounded = engines.solve(Relaxation.onMean(limits), false, Care.QUICK);
      if (!bounded || judge.isOptimal()) {
        return bounded;
      }
    }
    if (warm != null && warm.load(scaling, limits) && engines.solve(limits, true, Care.WARM)) {
      return true;
    }
    return engines.solve(limits, true, Care.QUICK);
  }

  /** Looks for a conflict, and then tries again with more care. Returns what stood in the way. */
  private String persist(Steering engines, List<Limit> limits) {
    Judge judge = engines.judge;
    Elastic elastic = new Elastic(scaling.model, watch);
    if (judge.best == null && isRefuted(elastic, limits)) {
      engines.engine = Engine.INTERIOR_POINT;
      return "";
    }
    if (settings.engine() == Engine.NEWTON) {
      return "Newton's method did not settle the problem: it takes only a few active convex"
          + " limits, and needs a tight relaxation. Leave the choice of engine to the solver.";
    }
    if (limits.stream().anyMatch(Limit::isAdaptive)
        && !elastic.findTangents(limits)
        && judge.best == null) {
      return "No feasible tangents were found for the exact chance constraints, and no conflict"
          + " among them was proved. Try a higher risk or wider limits.";
    }
    if (!engines.solve(limits, true, Care.THOROUGH) && !judge.isOptimal()) {
      engines.solve(limits, true, Care.LENIENT);
    }
    return "The iteration stalled, and no conflict was proved."
        + (judge.best == null && Double.isFinite(judge.leastViolation)
            ? " The best policy broke a constraint by "
                + Text.number(judge.leastViolation, 2)
                + " of its scale."
            : "");
  }

  private boolean isRefutedByNewton(Steering engines, List<Limit> limits) {
    Limit terminal = limits.isEmpty() ? null : limits.get(limits.size() - 1);
    if (terminal == null || !Steering.isTerminal(terminal) || !engines.hasNewtonFailed()) {
      return false;
    }
    Elastic elastic = new Elastic(scaling.model, watch);
    Certificate certificate = elastic.refuteByMultiplier(terminal);
    if (certificate != null) {
      explanation =
          Explanation.ofParts(
              problem, new Diagnosis(elastic, List.of(terminal), certificate).parts());
    }
    return certificate != null;
  }

  private boolean isRefuted(Elastic elastic, List<Limit> limits) {
    Certificate certificate = elastic.refute(Relaxation.byChords(limits));
    if (certificate == null) {
      return false;
    }
    Diagnosis diagnosis = new Diagnosis(elastic, limits, certificate);
    try {
      diagnosis.refine();
    } finally {
      explanation = Explanation.ofParts(problem, diagnosis.parts());
    }
    return true;
  }

  /** Where a reference takes part, solves the exact problem to see if it alone is to blame. */
  private Answer infeasible(Explanation found, Engine engine) {
    Explanation told = found;
    if (found.blamesReference()) {
      Answer exact = new Search(problem.withoutReferences(), settings, null, watch).answer();
      if (exact.status() == Status.INFEASIBLE) {
        return exact;
      }
      told =
          found.followedBy(
              exact.candidate() != null
                  ? "Only the reference makes it infeasible: the exact chance constraints can be"
                      + " met. Leave the reference out, and the solver finds the tangents."
                  : "This holds for the tangents at the given reference. The exact chance"
                      + " constraints were neither met nor proved infeasible.");
    }
    return new Answer(
        Status.INFEASIBLE,
        told.message(),
        null,
        Double.POSITIVE_INFINITY,
        told.conflicts(),
        engine);
  }
}
