package org.covsteer.simulation;

import java.util.function.IntFunction;
import org.covsteer.Constraint;
import org.covsteer.CovarianceBound;
import org.covsteer.Variable;
import org.covsteer.Waypoint;
import org.covsteer.internal.linalg.Definiteness;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * How far the sample moments are from the conditions on them. From the step at which a sample
 * diverges, the distance is infinite: the moments of the others would flatter the policy.
 */
final class Distances {
  /**
   * This share of a variance is added to both sides of a ratio, so that a bound may be singular.
   */
  private static final double FLOOR = 1e-6;

  private final Flight flight;
  private final Tally tally;
  private final int samples;

  /** The number of observations in the simulation, among which a false alarm is shared. */
  private final double conditions;

  Distances(Flight flight, Tally tally, int samples, int conditions) {
    this.flight = flight;
    this.tally = tally;
    this.samples = samples;
    this.conditions = conditions;
  }

  Observation miss(Waypoint waypoint) {
    MomentSums sums = tally.sums(Variable.STATE, waypoint.firstStep());
    if (sums.count() < samples) {
      return single(waypoint, Measure.MISS, 0, Estimate.INFINITE);
    }
    int[] indices = waypoint.indices();
    double[] target = waypoint.mean();
    double[] mean = sums.mean();
    double errors = Intervals.standardErrors(samples, indices.length * conditions);
    double value = 0;
    double lower = 0;
    double upper = 0;
    for (int j = 0; j < indices.length; j++) {
      int i = indices[j];
      double miss = Math.abs(mean[i] - target[j]);
      double doubt = errors * sums.standardError(i) + flight.forecast(Variable.STATE).slack(i);
      value = Math.max(value, miss);
      lower = Math.max(lower, miss - doubt);
      upper = Math.max(upper, miss + doubt);
    }
    return single(waypoint, Measure.MISS, 0, new Estimate(value, lower, upper));
  }

  Observation largestRatio(CovarianceBound bound) {
    int first = bound.firstStep();
    double[] ratios = new double[bound.lastStep() - first + 1];
    int worst = 0;
    for (int at = 0; at < ratios.length; at++) {
      ratios[at] = ratio(bound, first + at, true);
      worst = ratios[at] > ratios[worst] ? at : worst;
    }
    IntFunction<Estimate> atStep = k -> interval(bound, k, ratios[k - first], 1);
    Estimate estimate = interval(bound, first + worst, ratios[worst], ratios.length * conditions);
    return new Observation(
        bound,
        Measure.LARGEST_RATIO,
        1,
        new Observation.Worst(estimate, first + worst, 0),
        atStep,
        null);
  }

  Observation leastRatio(CovarianceBound target) {
    int k = target.firstStep();
    int[] indices = target.indices();
    double ratio = ratio(target, k, false);
    Estimate estimate =
        Double.isFinite(ratio)
            ? Intervals.leastRatio(
                ratio, indices.length, tally.sums(Variable.STATE, k).freedom(indices), conditions)
            : new Estimate(Double.NaN, 0, Double.POSITIVE_INFINITY);
    return single(target, Measure.LEAST_RATIO, 1, estimate);
  }

  private static Observation single(
      Constraint constraint, Measure measure, double limit, Estimate estimate) {
    var worst = new Observation.Worst(estimate, constraint.firstStep(), 0);
    return new Observation(constraint, measure, limit, worst, step -> estimate, null);
  }

  private Estimate interval(CovarianceBound bound, int k, double ratio, double among) {
    if (!Double.isFinite(ratio)) {
      return Estimate.INFINITE;
    }
    int[] indices = bound.indices();
    double freedom = tally.sums(bound.variable(), k).freedom(indices);
    return Intervals.largestRatio(ratio, indices.length, freedom, among);
  }

  /** An extreme eigenvalue of L⁻¹ S L⁻ᵀ, for the sample covariance S and the bound L Lᵀ. */
  private double ratio(CovarianceBound bound, int k, boolean largest) {
    MomentSums sums = tally.sums(bound.variable(), k);
    if (sums.count() < samples) {
      return Double.POSITIVE_INFINITY;
    }
    Forecast forecast = flight.forecast(bound.variable());
    int[] indices = bound.indices();
    int size = indices.length;
    DMatrixRMaj root = new DMatrixRMaj(bound.atMost());
    DMatrixRMaj sample = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        sample.set(i, j, sums.covariance(indices[i], indices[j]));
      }
      double floor = root.get(i, i) > 0 ? FLOOR * root.get(i, i) : zero(forecast, indices[i]);
      root.add(i, i, floor);
      sample.add(i, i, floor);
    }
    var cholesky = DecompositionFactory_DDRM.chol(size, true);
    cholesky.decompose(root);
    DMatrixRMaj inverse = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(inverse.data, size);
    DMatrixRMaj whitened =
        CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(inverse, sample, null), inverse, null);
    double sign = largest ? -1 : 1;
    CommonOps_DDRM.scale(sign, whitened);
    return Double.isFinite(CommonOps_DDRM.elementSumAbs(whitened))
        ? Math.max(0, sign * Definiteness.smallest(whitened.get2DData()))
        : Double.POSITIVE_INFINITY;
  }

  /** The variance that counts as none, for a component that is to have none. */
  private static double zero(Forecast forecast, int i) {
    double deviation = forecast.deviation[i];
    double slack = forecast.slack(i);
    return Math.max(FLOOR * deviation * deviation + slack * slack, 1e-100);
  }
}
