package org.covsteer.simulation;

import java.util.Optional;
import java.util.function.IntFunction;
import org.covsteer.Constraint;
import org.jspecify.annotations.Nullable;

/** How the samples meet one constraint or terminal condition. */
public final class Observation {
  /** The worst case, and where the samples show it. */
  record Worst(Estimate estimate, int step, int face) {}

  private final Constraint constraint;
  private final Measure measure;
  private final double limit;
  private final Worst worst;
  private final IntFunction<Estimate> atStep;
  private final @Nullable Estimate pathRate;

  Observation(
      Constraint constraint,
      Measure measure,
      double limit,
      Worst worst,
      IntFunction<Estimate> atStep,
      @Nullable Estimate pathRate) {
    this.constraint = constraint;
    this.measure = measure;
    this.limit = limit;
    this.worst = worst;
    this.atStep = atStep;
    this.pathRate = pathRate;
  }

  /** Returns the constraint or terminal condition. */
  public Constraint constraint() {
    return constraint;
  }

  /** Returns what is estimated. */
  public Measure measure() {
    return measure;
  }

  /** Returns what the constraint allows: its risk for a rate, 1 for a ratio and 0 for a miss. */
  public double limit() {
    return limit;
  }

  /**
   * Returns the worst case, to set beside the limit: that of any face and step, or for a joint risk
   * the {@link #pathRate}. The worst of many estimates tends to overstate the truth. The interval
   * allows for that, and for the simulation's other observations; the value does not.
   */
  public Estimate estimate() {
    return worst.estimate();
  }

  /**
   * Returns the estimate at one of the constraint's steps. A rate is that of the worst face, or for
   * a joint risk that of crossing any face.
   */
  public Estimate estimate(int step) {
    if (step < constraint.firstStep() || step > constraint.lastStep()) {
      throw new IndexOutOfBoundsException(
          "found step %s, need a step from %s to %s"
              .formatted(step, constraint.firstStep(), constraint.lastStep()));
    }
    return atStep.apply(step);
  }

  /** Returns the step whose estimate is worst. */
  public int worstStep() {
    return worst.step();
  }

  /** Returns the face that is crossed most at the worst step, or 0 if there are no faces. */
  public int worstFace() {
    return worst.face();
  }

  /** Returns the share of paths that break a chance constraint at any face and step. */
  public Optional<Estimate> pathRate() {
    return Optional.ofNullable(pathRate);
  }

  /** Returns where the interval of the worst case lies against the limit. */
  public Verdict verdict() {
    Estimate found = estimate();
    if (found.lower() <= limit && limit <= found.upper()) {
      return Verdict.CONSISTENT;
    }
    boolean above = found.lower() > limit;
    return above == (measure == Measure.LEAST_RATIO) ? Verdict.MET : Verdict.BROKEN;
  }
}
