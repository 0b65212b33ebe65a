package org.covsteer.internal.program;

/** A risk that several limits share by Boole's inequality. Each instance is its own budget. */
public interface RiskBudget {
  /** The sum of the shares. */
  double total();

  /** The number of standard deviations that go with a share. */
  double quantile(double risk);

  /** The risk at a quantile, over the rate at which it falls there. */
  double millsRatio(double quantile);

  /** Takes from the total the risk of a limit whose room, in standard deviations, is fixed. */
  void spend(double deviations);
}
