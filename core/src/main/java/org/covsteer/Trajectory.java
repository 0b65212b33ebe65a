package org.covsteer;

/** The moments of the state (steps 0..N) and the input (0..N−1) under a policy, and its cost. */
@SuppressWarnings("ArrayRecordComponent")
record Trajectory(
    double[][] mean,
    double[][][] covariance,
    double[][] inputMean,
    double[][][] inputCovariance,
    double meanCost,
    double covarianceCost) {

  double[][] mean(Variable variable) {
    return variable == Variable.STATE ? mean : inputMean;
  }

  double[][][] covariance(Variable variable) {
    return variable == Variable.STATE ? covariance : inputCovariance;
  }
}
