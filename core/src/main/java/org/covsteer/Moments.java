package org.covsteer;

/** Means and variances of linear functions of a random vector. */
final class Moments {
  private Moments() {}

  /** a'm, over the length of a. */
  static double linear(double[] m, double[] a) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * m[i];
    }
    return sum;
  }

  /** a'Ca, over the length of a. */
  static double quadratic(double[][] c, double[] a) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        sum += a[i] * linear(c[i], a);
      }
    }
    return sum;
  }
}
