package org.covsteer.internal.linalg;

import java.util.Arrays;

/** The factorisation A = U'U with U upper triangular, and solves with it. */
public final class Cholesky {
  private static final Kernels KERNELS = Kernels.ACTIVE;

  /** Up to this order the unblocked kernels are faster. */
  private static final int SMALL = 32;

  private static final int BLOCK = 2 * Kernels.PAD;

  /** Decides what stands in for a pivot that rounding has spoilt. */
  @FunctionalInterface
  public interface Pivots {
    /** Returns the pivot to use in this row. Zero leaves the row out of the system. */
    double mend(int row, double pivot);
  }

  private Cholesky() {}

  /** Overwrites a with U, reading its upper triangle. False if a is not positive definite. */
  public static boolean factor(Mat a) {
    return a.rows <= SMALL
        ? KERNELS.cholesky(a.a, a.rows)
        : factor(a, (row, pivot) -> pivot > 0 ? pivot : Double.NaN);
  }

  /**
   * Overwrites a with U, reading its upper triangle. A row that is left out is zero in U, and so is
   * its unknown in the solves. False if a pivot is not finite.
   */
  public static boolean factor(Mat a, Pivots pivots) {
    int n = a.rows;
    double[][] u = a.a;
    for (int from = 0; from < n; from += BLOCK) {
      int to = Math.min(n, from + BLOCK);
      if (from > 0) {
        KERNELS.multiply(u, true, -1, u, true, u, from, to, from, n, 0, from);
      }
      for (int i = from; i < to; i++) {
        if (i > from) {
          KERNELS.multiply(u, true, -1, u, true, u, i, i + 1, from, n, from, i);
        }
        double[] row = u[i];
        double pivot = pivots.mend(i, row[i]);
        if (!Double.isFinite(pivot)) {
          return false;
        }
        double root = Math.sqrt(pivot);
        double scale = pivot > 0 ? 1 / root : 0;
        Arrays.fill(row, 0, i, 0);
        row[i] = root;
        for (int j = i + 1; j < n; j++) {
          row[j] *= scale;
        }
      }
    }
    return true;
  }

  /** Sets x to U⁻¹ and returns it. */
  public static Mat invert(Mat x, Mat u) {
    KERNELS.invertUpper(x.shape(u.rows, u.rows).a, u.a, u.rows);
    return x;
  }

  /** Overwrites b with U⁻'b. */
  public static void forward(Mat u, Mat b) {
    for (int from = 0; from < u.rows; from += 4) {
      int to = Math.min(u.rows, from + 4);
      if (from > 0) {
        KERNELS.multiply(b.a, true, -1, u.a, true, b.a, from, to, 0, b.cols, 0, from);
      }
      for (int i = from; i < to; i++) {
        if (i > from) {
          KERNELS.multiply(b.a, true, -1, u.a, true, b.a, i, i + 1, 0, b.cols, from, i);
        }
        double scale = divide(1, u.a[i][i]);
        double[] row = b.a[i];
        for (int j = 0; j < b.cols; j++) {
          row[j] *= scale;
        }
      }
    }
  }

  /** Overwrites x with U⁻'x. */
  public static void forward(Mat u, double[] x) {
    for (int i = 0; i < u.rows; i++) {
      double[] row = u.a[i];
      double value = divide(x[i], row[i]);
      x[i] = value;
      for (int j = i + 1; j < u.rows; j++) {
        x[j] -= value * row[j];
      }
    }
  }

  /** Overwrites x with U⁻¹x. */
  public static void backward(Mat u, double[] x) {
    for (int i = u.rows - 1; i >= 0; i--) {
      double[] row = u.a[i];
      double sum = x[i];
      for (int j = u.rows - 1; j > i; j--) {
        sum -= row[j] * x[j];
      }
      x[i] = divide(sum, row[i]);
    }
  }

  private static double divide(double value, double pivot) {
    return pivot == 0 ? 0 : value / pivot;
  }
}
