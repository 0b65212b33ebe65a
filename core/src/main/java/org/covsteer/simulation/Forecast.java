package org.covsteer.simulation;

import org.covsteer.Prediction;
import org.covsteer.Problem;
import org.covsteer.Variable;

/** The predicted means and spreads of the state or the input, which give each test its scale. */
final class Forecast {
  /** A solver meets a limit to about this share of its scale, so a smaller excess is not one. */
  static final double TOLERANCE = 1e-7;

  /** The share of a value that its rounding errors may add up to along a path. */
  static final double ROUNDING = 1e-13;

  /** The mean at each step. */
  final double[][] mean;

  /** Each component's largest standard deviation along the path. */
  final double[] deviation;

  Forecast(Problem problem, Prediction prediction, Variable variable) {
    boolean state = variable == Variable.STATE;
    mean = new double[problem.horizon() + (state ? 1 : 0)][];
    deviation = new double[state ? problem.stateSize() : problem.inputSize()];
    for (int k = 0; k < mean.length; k++) {
      mean[k] = state ? prediction.mean(k) : prediction.inputMean(k);
      double[][] covariance = state ? prediction.covariance(k) : prediction.inputCovariance(k);
      for (int i = 0; i < deviation.length; i++) {
        deviation[i] = Math.max(deviation[i], Math.sqrt(Math.max(0, covariance[i][i])));
      }
    }
  }

  /** How far component i travels and spreads. It does not depend on the origin. */
  double extent(int i) {
    double travel = 0;
    for (double[] at : mean) {
      travel = Math.max(travel, Math.abs(at[i] - mean[0][i]));
    }
    return travel + deviation[i];
  }

  /** The largest error in component i that a solver's tolerance and rounding explain. */
  double slack(int i) {
    double extent = extent(i);
    double slack = TOLERANCE * extent + ROUNDING * Math.abs(mean[0][i]);
    return Double.isFinite(slack) ? slack : 0;
  }
}
