package org.covsteer;

/**
 * A chance constraint on a Euclidean norm, such as a thrust limit. See {@link Constraint#norm}.
 *
 * <p>With mean m and covariance C it is enforced as ‖m‖ + √(χ²(1 − risk) λmax(C)) ≤ limit, or for
 * {@link TailBound#CANTELLI} as ‖m‖ + √(tr C / risk) ≤ limit. Both are safe and conservative.
 */
public final class Norm extends Constraint {
  private final double limit;
  private final double risk;
  private final TailBound bound;

  Norm(Scope scope, double limit, double risk, TailBound bound) {
    super(scope);
    this.limit = limit;
    this.risk = risk;
    this.bound = bound;
  }

  /** Returns a copy with this name. */
  public Norm withName(String name) {
    return new Norm(scope.withName(name), limit, risk, bound);
  }

  /** Returns a copy that holds from step {@code from} to step {@code to}, both included. */
  public Norm withSteps(int from, int to) {
    return new Norm(scope.withSteps(from, to), limit, risk, bound);
  }

  /** Returns a copy that takes the norm of these components only. */
  public Norm withIndices(int... indices) {
    return new Norm(scope.withIndices(indices), limit, risk, bound);
  }

  /** Returns a copy with this assumption on the noise. The default is Gaussian. */
  public Norm withBound(TailBound value) {
    return new Norm(scope, limit, risk, value);
  }

  @Override
  public String type() {
    return "norm";
  }

  /** Returns the components in the norm. Outside a problem, none stands for all. */
  public int[] indices() {
    return chosen();
  }

  /** Returns the limit on the norm. */
  public double limit() {
    return limit;
  }

  /** Returns the allowed probability of exceeding the limit at each step. */
  public double risk() {
    return risk;
  }

  /** Returns the assumption on the noise. */
  public TailBound bound() {
    return bound;
  }

  @Override
  Norm resolve(String key, int size, int horizon) {
    Checks.finite(key + ".limit", limit);
    if (limit <= 0) {
      throw Checks.fault(key + ".limit", Text.given(limit), "a positive number");
    }
    Checks.risk(key + ".risk", risk);
    return new Norm(scope.resolve(key, size, horizon), limit, risk, bound);
  }
}
