package org.covsteer;

import java.util.List;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Term;

/** A condition on the mean of the state at one step. See {@link Constraint#waypoint}. */
public final class Waypoint extends Constraint {
  private final double[] mean;

  Waypoint(Scope scope, double[] mean) {
    super(scope);
    this.mean = mean;
  }

  /** Returns a copy with this name. */
  public Waypoint withName(String name) {
    return new Waypoint(scope.withName(name), mean);
  }

  @Override
  public String type() {
    return "waypoint";
  }

  /** Returns the components of the state that are set. */
  public int[] indices() {
    return chosen();
  }

  /** Returns their mean. */
  public double[] mean() {
    return mean.clone();
  }

  @Override
  Waypoint resolve(String key, int size, int horizon) {
    Checks.step(key + ".step", firstStep(), 0, horizon);
    Waypoint result = new Waypoint(scope.resolve(key, size, horizon), mean);
    Checks.vector(key + ".mean", mean, result.chosen().length, scope.each());
    return result;
  }

  @Override
  void lower(Lowering out) {
    int[] indices = chosen();
    Mat rows = out.components(indices);
    for (int i = 0; i < indices.length; i++) {
      out.add(
          Limit.onMean(
              out.place(i, firstStep()),
              true,
              List.of(Term.ofMean(Lowering.row(rows, i), Lowering.ONE)),
              Lowering.scalar(mean[i] - out.nominal(firstStep())[indices[i]]),
              new double[] {Lowering.size(rows, i)}));
    }
  }

  /** A miss is measured against the spread there, plus the way that the mean travels. */
  @Override
  ConstraintReport check(Trajectory path) {
    int[] indices = chosen();
    int step = firstStep();
    double largest = 0;
    double violation = 0;
    for (int i = 0; i < indices.length; i++) {
      int index = indices[i];
      double travel = 0;
      for (int k = 0; k <= step; k++) {
        travel = Math.max(travel, Math.abs(path.mean()[k][index] - mean[i]));
      }
      double scale =
          travel
              + Math.sqrt(Math.abs(path.covariance()[step][index][index]))
              + Trajectory.ROUNDING_SHARE * path.stateSize()[index];
      double miss = Math.abs(path.mean()[step][index] - mean[i]);
      largest = Math.max(largest, miss);
      violation = Math.max(violation, ConstraintReport.relative(miss, scale));
    }
    return new ConstraintReport(this, new double[] {0 - largest}, violation);
  }

  @Override
  String describe(List<String> names, int face) {
    return "mean of " + names.get(chosen()[face]) + " = " + Text.given(mean[face]);
  }
}
