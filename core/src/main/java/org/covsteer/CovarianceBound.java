package org.covsteer;

/** An upper bound on a covariance. See {@link Constraint#covarianceBound}. */
public final class CovarianceBound extends Constraint {
  private final double[][] atMost;

  CovarianceBound(Scope scope, double[][] atMost) {
    super(scope);
    this.atMost = atMost;
  }

  /** Returns a copy with this name. */
  public CovarianceBound withName(String name) {
    return new CovarianceBound(scope.withName(name), atMost);
  }

  /** Returns a copy that holds from step {@code from} to step {@code to}, both included. */
  public CovarianceBound withSteps(int from, int to) {
    return new CovarianceBound(scope.withSteps(from, to), atMost);
  }

  @Override
  public String type() {
    return "covarianceBound";
  }

  /** Returns the components whose covariance is bounded. */
  public int[] indices() {
    return chosen();
  }

  /** Returns the bound. */
  public double[][] atMost() {
    return Copies.of(atMost);
  }

  @Override
  CovarianceBound resolve(String key, int size, int horizon) {
    Scope resolved = scope.resolve(key, size, horizon);
    int order = Checks.indices(key, resolved.indices(), size).length;
    return new CovarianceBound(
        resolved, Checks.semidefinite(key + ".atMost", atMost, order, "indices × indices"));
  }
}
