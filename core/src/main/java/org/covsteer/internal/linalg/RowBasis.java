package org.covsteer.internal.linalg;

/**
 * G = L O by Gram–Schmidt with pivoting: O has orthonormal rows, as many as G has rank. A row is
 * judged against its own size, so the rank does not depend on the rows' units.
 */
public final class RowBasis {
  public final Mat l;
  public final Mat o;

  /** The row of G that gave each row of O. In this order, those rows of L are lower triangular. */
  public final int[] pivots;

  private final Mat rest;
  private final double[] left;

  /** Makes room for matrices up to this shape. */
  public RowBasis(int rows, int cols) {
    l = new Mat(rows, rows);
    o = new Mat(rows, cols);
    rest = new Mat(rows, cols);
    pivots = new int[rows];
    left = new double[rows];
  }

  /** Factors g and returns its rank. Row i adds none if its new part is below negligible[i]. */
  public int factor(Mat g, double[] negligible) {
    int m = g.rows;
    int n = g.cols;
    rest.set(g);
    l.shape(m, m).zero();
    for (int i = 0; i < m; i++) {
      left[i] = Vectors.dot(rest.a[i], rest.a[i], n);
    }
    int rank = 0;
    while (rank < Math.min(m, n)) {
      int pivot = -1;
      double best = 1;
      for (int i = 0; i < m; i++) {
        // Near-ties go to the first row, so that rounding does not decide.
        double share = left[i] / (negligible[i] * negligible[i]);
        if (share > best * 1.001) {
          pivot = i;
          best = share;
        }
      }
      if (pivot < 0) {
        break;
      }
      addDirection(rank, pivot, m, n);
      pivots[rank++] = pivot;
    }
    l.shape(m, rank);
    o.shape(rank, n);
    return rank;
  }

  private void addDirection(int rank, int pivot, int m, int n) {
    double[] row = rest.a[pivot];
    // A second pass, where the first has cancelled much of the row.
    if (left[pivot] < 1e-4 * Vectors.dot(l.a[pivot], l.a[pivot], rank)) {
      for (int k = 0; k < rank; k++) {
        double part = Vectors.dot(row, o.a[k], n);
        Vectors.add(row, -part, o.a[k], n);
        l.a[pivot][k] += part;
      }
    }
    double norm = Math.sqrt(Vectors.dot(row, row, n));
    double[] direction = o.a[rank];
    for (int j = 0; j < n; j++) {
      direction[j] = row[j] / norm;
    }
    l.a[pivot][rank] = norm;
    left[pivot] = 0;
    for (int i = 0; i < m; i++) {
      if (left[i] > 0) {
        l.a[i][rank] = Vectors.dot(rest.a[i], direction, n);
        Vectors.add(rest.a[i], -l.a[i][rank], direction, n);
        left[i] = Vectors.dot(rest.a[i], rest.a[i], n);
      }
    }
  }
}
