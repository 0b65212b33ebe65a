package org.covsteer.internal.ipm;

import org.covsteer.internal.linalg.Vectors;

/**
 * One stage's share of a Newton system, with its solution. For the step Δ of the stage's vector,
 * the step y of its rows' multipliers and the costates p:
 *
 * <pre>
 * J Δ[k] + H'y[k] + Φ'p[k+1] − p[k] = gradient      (p[k] acts on the state only)
 * state of Δ[k] − Φ Δ[k−1]          = inflow
 * H Δ[k] − N y[k]                   = rows
 * </pre>
 *
 * J and N are diagonal.
 */
final class Equations {
  final double[] gradient;
  final double[] inflow;
  final double[] rows;
  final double[] step;
  final double[] multipliers;

  Equations(int size, int stateSize, int rowCount) {
    gradient = Vectors.padded(size);
    inflow = Vectors.padded(stateSize);
    rows = Vectors.padded(rowCount);
    step = Vectors.padded(size);
    multipliers = Vectors.padded(rowCount);
  }

  /** Adds a multiple of another system's solution to this one's. */
  void addSolution(double factor, Equations other) {
    Vectors.add(step, factor, other.step, step.length);
    Vectors.add(multipliers, factor, other.multipliers, multipliers.length);
  }
}
