package org.covsteer;

import org.covsteer.internal.ipm.InteriorPoint;

/** Steps the interior-point method, and decides when it is done or has stalled. */
final class Run {
  /** Shows the iterate to the judge. */
  @FunctionalInterface
  interface Check {
    /**
     * Returns how far the iterate has come.
     *
     * @param last whether the run cannot go on
     * @param settled whether the tangents and the shares of risk have stopped moving
     */
    Judge.Verdict verdict(boolean last, boolean settled);
  }

  /** The most steps with fixed limits, and the most in which the tangents move. */
  private static final int MAX_STEPS = 120;

  private static final int MAX_ADAPTING = 300;

  /** The most iterates that are replayed. */
  private static final int MAX_CHECKS = 12;

  /** The tangents have also settled if this many steps gain less than ten times the tolerance. */
  private static final int WINDOW = 10;

  private final InteriorPoint ipm;
  private final String phase;
  private final Watch watch;
  private final int patience;
  private final boolean adaptAtOnce;
  private int steps;
  private double objective;

  /** The residual and the gap when either had last halved, and the steps since. */
  private double residualMark = 1;

  private double gapMark = Double.POSITIVE_INFINITY;
  private int idle;

  Run(InteriorPoint ipm, String phase, Watch watch, Care care) {
    this.ipm = ipm;
    this.phase = phase;
    this.watch = watch;
    adaptAtOnce = care != Care.THOROUGH;
    patience = care == Care.QUICK || care == Care.WARM ? 8 : 25;
  }

  /** Takes a step. False if the run is over. */
  boolean step(boolean adapt) {
    if (!ipm.step(adapt)) {
      return false;
    }
    steps++;
    objective = ipm.objective();
    watch.iteration(phase, relativeGap(), ipm.residual());
    boolean moved = ipm.residual() < residualMark / 2 && residualMark > 1e-12;
    if (moved || ipm.gap() < gapMark / 2 || (adapt && ipm.stepLength() > 0.2)) {
      residualMark = Math.min(residualMark, ipm.residual());
      gapMark = ipm.gap();
      idle = 0;
    }
    // Once the gap is next to nothing, more patience does not pay.
    return idle++ < (relativeGap() < 1e-8 ? 5 : patience)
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
    boolean settled = !adaptive || settle(tolerance);
    steps = 0;
    boolean passed = false;
    for (int checks = 0; checks < MAX_CHECKS && step(false); ) {
      // The covariance's part of the cost is to be accurate on its own, if it is not next to none.
      double part = Math.max(ipm.covarianceCost(), 1e-6 * objective);
      boolean closed = ipm.gap() <= tolerance / 10 * part || objective <= Judge.NO_COST;
      boolean slowing = !passed && relativeGap() <= tolerance && ipm.stepLength() < 0.5;
      if ((closed || slowing) && ipm.residual() <= 10 * tolerance) {
        checks += closed ? 1 : 0;
        Judge.Verdict verdict = check.verdict(false, settled);
        passed |= verdict != Judge.Verdict.OPEN;
        if (verdict == Judge.Verdict.DONE && closed) {
          return true;
        }
      }
    }
    return (ipm.residual() <= 1e-3 && check.verdict(true, settled) != Judge.Verdict.OPEN) || passed;
  }

  /** Steps with moving tangents. True if they come to rest. */
  private boolean settle(double tolerance) {
    double[] earlier = new double[WINDOW];
    while (steps < MAX_ADAPTING) {
      boolean adapt = adaptAtOnce || ipm.residual() < 1e-6;
      boolean going = step(adapt);
      double gained = Math.abs(earlier[steps % WINDOW] - objective);
      earlier[steps % WINDOW] = objective;
      boolean still =
          (relativeGap() <= tolerance && ipm.adaptationGain() <= tolerance / 30 * objective)
              || (relativeGap() <= 100 * tolerance && gained <= 10 * tolerance * objective)
              || objective <= Judge.NO_COST;
      if (!going || (adapt && still)) {
        return adapt && (still || relativeGap() <= 10 * tolerance);
      }
    }
    return false;
  }
}
