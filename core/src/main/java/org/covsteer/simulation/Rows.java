package org.covsteer.simulation;

/** Products with matrices that are held as arrays of rows. */
final class Rows {
  private Rows() {}

  static double dot(double[] a, double[] z) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * z[i];
    }
    return sum;
  }

  /** y += M z. Returns y. */
  static double[] addProduct(double[] y, double[][] m, double[] z) {
    for (int i = 0; i < y.length; i++) {
      y[i] += dot(m[i], z);
    }
    return y;
  }

  /** (z − centre)' M (z − centre), for a symmetric M. */
  static double quadratic(double[][] m, double[] z, double[] centre) {
    double sum = 0;
    for (int i = 0; i < z.length; i++) {
      double[] row = m[i];
      double across = 0;
      for (int j = 0; j < i; j++) {
        across += row[j] * (z[j] - centre[j]);
      }
      double e = z[i] - centre[i];
      sum += e * (2 * across + row[i] * e);
    }
    return sum;
  }
}
