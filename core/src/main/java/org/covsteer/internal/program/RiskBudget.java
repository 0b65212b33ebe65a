package org.covsteer.internal.program;

/** A risk that several limits share by Boole's inequality. Each instance is its own budget. */
public interface RiskBudget {
  /** The sum of the shares. */
  double total();

  /** The number of standard deviations that go with a share. */
  double quantile(double risk);

  /** The risk at a quantile, over the rate at which it falls there. */
  double millsRatio(double quantile);

  /** The relative rate at which the density falls at a quantile. */
  double steepness(double quantile);

  /** The inverse of {@link #quantile}. */
  double risk(double deviations);

  /** Takes from the total the risk of the limits that no input affects. */
  void spend(double risk);
}
