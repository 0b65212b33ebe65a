package org.covsteer;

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
}
