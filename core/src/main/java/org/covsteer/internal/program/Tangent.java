package org.covsteer.internal.program;

import org.jspecify.annotations.Nullable;

/**
 * The paper's linearisation of a chance constraint. With variance V and any point σ > 0,
 *
 * <pre>
 * quantile √V ≤ (quantile / 2σ) V + quantile σ / 2
 * </pre>
 */
public final class Tangent {
  /** Whether the engine chooses the point. If not, it is the user's reference. */
  public final boolean follows;

  /** The joint risk of which this limit has a share, if there is one. */
  public final @Nullable RiskBudget budget;

  public double quantile;

  /** σ, a standard deviation. */
  public double point;

  /** A standard deviation that no policy gets below. */
  public double floor;

  public Tangent(double quantile, double point, boolean follows, @Nullable RiskBudget budget) {
    this.quantile = quantile;
    this.point = point;
    this.follows = follows;
    this.budget = budget;
  }

  public double slope() {
    return quantile / (2 * point);
  }

  public double intercept() {
    return quantile * point / 2;
  }

  /** The least quantile that any sharing of the risk could give. */
  public double leastQuantile() {
    return budget == null ? quantile : budget.quantile(budget.total());
  }

  /** The least that the quantile multiplies: the floor, or at a reference its tangent there. */
  double leastSpread() {
    return follows ? floor : (floor * floor / point + point) / 2;
  }
}
