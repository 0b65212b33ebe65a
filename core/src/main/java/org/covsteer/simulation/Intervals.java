package org.covsteer.simulation;

import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Confidence intervals for the worst of several quantities.
 *
 * <p>The worst of many estimates is biased towards the bad side, so the end that could accuse a
 * policy is widened by Bonferroni's rule. The other end needs no correction: the worst estimate is
 * at least as bad as the estimate of the quantity that is truly worst.
 */
final class Intervals {
  private Intervals() {}

  /** The largest of {@code among} rates, by Clopper and Pearson's exact interval. */
  static Estimate rate(int count, int samples, double among) {
    double lower =
        count == 0
            ? 0
            : BetaDistribution.of(count, samples - count + 1)
                .inverseCumulativeProbability(Estimate.TAIL / among);
    double upper =
        count == samples
            ? 1
            : BetaDistribution.of(count + 1, samples - count)
                .inverseSurvivalProbability(Estimate.TAIL);
    return new Estimate((double) count / samples, lower, upper);
  }

  /** The standard errors within which each of {@code among} sample means lies. */
  static double standardErrors(int samples, double among) {
    return TDistribution.of(samples - 1).inverseSurvivalProbability(Estimate.TAIL / among);
  }

  /** The largest variance ratio over all directions of a space, and over {@code among} steps. */
  static Estimate largestRatio(double ratio, int dimension, double freedom, double among) {
    double most = 1 + spread(dimension, freedom, among);
    double least = ChiSquaredDistribution.of(freedom).inverseCumulativeProbability(Estimate.TAIL);
    return new Estimate(ratio, ratio / (most * most), ratio * freedom / least);
  }

  /** The least variance ratio over all directions of a space, as one of {@code among}. */
  static Estimate leastRatio(double ratio, int dimension, double freedom, double among) {
    double least = 1 - spread(dimension, freedom, among);
    double most = ChiSquaredDistribution.of(freedom).inverseSurvivalProbability(Estimate.TAIL);
    double upper = least > 0 ? ratio / (least * least) : Double.POSITIVE_INFINITY;
    return new Estimate(ratio, ratio * freedom / most, upper);
  }

  /**
   * How far sampling moves a standard deviation in any direction, as a share of it: the singular
   * values of an m×d Gaussian matrix pass √m ± (√d + t) with probability at most exp(−t²/2).
   */
  private static double spread(int dimension, double freedom, double among) {
    double t = Math.sqrt(2 * Math.log(among / Estimate.TAIL));
    return (Math.sqrt(dimension) + t) / Math.sqrt(freedom);
  }
}
