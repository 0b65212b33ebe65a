package org.covsteer.simulation;

/** The distribution of the start and of the noise. Each has the problem's means and covariances. */
public enum Noise {
  /** Gaussian. */
  GAUSSIAN,
  /** Each channel independent, and uniform within √3 standard deviations. */
  UNIFORM,
  /**
   * Multivariate Student's t with 5 degrees of freedom, drawn afresh at each step. It passes 4
   * standard deviations 56 times as often as a Gaussian.
   */
  HEAVY_TAILED
}
