package org.covsteer.internal.ipm;

import org.covsteer.internal.linalg.Mat;

/**
 * Where the variables of one stage lie in its vector:
 *
 * <pre>
 * Σ, μ | the rest of X, w, auxiliaries
 * </pre>
 *
 * The part before the bar is the state that the dynamics carry on. Of the symmetric X = [[Σ, U'],
 * [U, Y]] the vector holds the lower triangle, row by row. A gradient holds the derivative by each
 * of those entries, so its off-diagonal entries are doubled.
 *
 * @param rank the order of Σ
 * @param order the order of X
 * @param means the length of μ
 * @param inputs the length of w
 */
record Layout(int rank, int order, int means, int inputs) {
  static int triangle(int order) {
    return order * (order + 1) / 2;
  }

  int meanStart() {
    return triangle(rank);
  }

  int stateSize() {
    return triangle(rank) + means;
  }

  int inputStart() {
    return triangle(order) + means;
  }

  int auxiliaryStart() {
    return inputStart() + inputs;
  }

  /** The place of X[i][0]. */
  int rowStart(int i) {
    return triangle(i) + (i < rank ? 0 : means);
  }

  /** Writes the lower triangle of x, with its off-diagonal entries times {@code factor}. */
  void pack(Mat x, double[] vector, double factor) {
    for (int i = 0; i < x.rows; i++) {
      double[] row = x.a[i];
      int start = rowStart(i);
      for (int j = 0; j < i; j++) {
        vector[start + j] = factor * row[j];
      }
      vector[start + i] = row[i];
    }
  }

  /** Reads a symmetric matrix of x's order, with its off-diagonal entries times {@code factor}. */
  Mat unpack(double[] vector, Mat x, double factor) {
    double[][] a = x.a;
    for (int i = 0; i < x.rows; i++) {
      double[] row = a[i];
      int start = rowStart(i);
      for (int j = 0; j < i; j++) {
        double value = factor * vector[start + j];
        row[j] = value;
        a[j][i] = value;
      }
      row[i] = vector[start + i];
    }
    return x;
  }

  /** For each entry of X the factor by which it counts in ‖X‖², and zero for the other places. */
  double[] metric() {
    double[] metric = new double[auxiliaryStart()];
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        metric[rowStart(i) + j] = i == j ? 1 : 2;
      }
    }
    return metric;
  }
}
