package org.covsteer;

import org.covsteer.internal.ipm.InteriorPoint;
import org.covsteer.internal.ipm.Tune;

/** Steps the interior-point method, and decides when it is done or has stalled. */
final class Run {
  /** Shows the iterate to the judge. */
  @FunctionalInterface
  interface Check {
    Judge.Verdict verdict(boolean last, double drift);
  }

  /** The most steps with fixed limits, and the most in which the tangents move. */
  private static final int MAX_STEPS = 120;

  private static final int MAX_ADAPTING = (int) Tune.get("maxAdapt", 300);

  private final InteriorPoint ipm;
  private final String phase;
  private final Watch watch;
  private final Steering.Care care;
  private int steps;
  private double objective;

  /** The residual and the gap when either had last halved, and the steps since. */
  private double residualMark = 1;

  private double gapMark = Double.POSITIVE_INFINITY;
  private int idle;

  Run(InteriorPoint ipm, String phase, Watch watch, Steering.Care care) {
    this.ipm = ipm;
    this.phase = phase;
    this.watch = watch;
    this.care = care;
  }

  /** Takes a step. False if the run is over. */
  boolean step(boolean adapt) {
    if (!ipm.step(adapt)) {
      return false;
    }
    steps++;
    objective = ipm.objective();
    watch.iteration(phase, relativeGap(), ipm.residual());
    if (Tune.LOG)
      System.out.printf(
          "   %s %d obj %.10e gap %.1e res %.1e len %.3f gain %.1e%n",
          phase,
          steps,
          objective,
          ipm.gap(),
          ipm.residual(),
          ipm.stepLength(),
          ipm.adaptationGain());
    boolean moved = ipm.residual() < residualMark / 2 && residualMark > 1e-12;
    moved |= ipm.gap() < gapMark / 2 || (adapt && ipm.stepLength() > 0.2);
    if (moved) {
      residualMark = Math.min(residualMark, ipm.residual());
      gapMark = ipm.gap();
    }
    idle = moved ? 0 : idle + 1;
    return idle < (care == Steering.Care.QUICK ? 8 : 25)
        && ipm.stepLength() > 1e-9
        && steps < MAX_STEPS + (adapt ? MAX_ADAPTING : 0);
  }

  private double relativeGap() {
    return ipm.gap() / Math.max(Math.abs(objective), Judge.NO_COST);
  }

  /** Runs until the relative gap and the residual reach the target. True if they reach enough. */
  boolean toGap(double target, double enough) {
    int exact = 0;
    while (step(false)) {
      // With equalities alone there is no gap, and the second step only mends rounding.
      if (isWithin(target) && (ipm.gap() > 0 || ++exact == 2)) {
        return true;
      }
    }
    return isWithin(enough);
  }

  private boolean isWithin(double level) {
    return relativeGap() <= level && ipm.residual() <= level;
  }

  /** Runs until the judge is content. True if some iterate has passed. */
  boolean toVerdict(double tolerance, boolean adaptive, Check check) {
    boolean passed = false;
    boolean settled = !adaptive;
    double drift = 0;
    int checks = 0;
    while (checks < 25) {
      boolean adapt = !settled && (care == Steering.Care.QUICK || ipm.residual() < 1e-6);
      if (!step(adapt)) {
        break;
      }
      if (adapt) {
        drift = ipm.adaptationGain();
        settled = (relativeGap() <= tolerance && drift <= tolerance / 30 * objective);
        if (settled || steps >= MAX_ADAPTING) {
          settled = true;
          steps = 0;
        }
        continue;
      }
      // The covariance's part of the cost is to be accurate on its own, if it is not next to none.
      double part = Math.max(ipm.covarianceCost(), 1e-6 * objective);
      boolean closed = ipm.gap() <= tolerance / 10 * part || objective <= Judge.NO_COST;
      boolean slowing = relativeGap() <= tolerance && ipm.stepLength() < 0.5;
      if (settled && (closed || slowing) && ipm.residual() <= 10 * tolerance) {
        checks++;
        Judge.Verdict verdict = check.verdict(false, drift);
        passed |= verdict != Judge.Verdict.OPEN;
        if (verdict == Judge.Verdict.DONE && closed) {
          return true;
        }
      }
    }
    return (ipm.residual() <= 1e-3
            && check.verdict(true, settled ? drift : ipm.gap()) != Judge.Verdict.OPEN)
        || passed;
  }
}
