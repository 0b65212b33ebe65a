package org.covsteer;

/** Short ways to write the matrices of a problem. Every method returns a new array of rows. */
public final class Matrices {
  private Matrices() {}

  /** Returns {@code value} times the identity of order {@code size}. */
  public static double[][] identity(int size, double value) {
    double[][] result = new double[size][size];
    for (int i = 0; i < size; i++) {
      result[i][i] = value;
    }
    return result;
  }

  /** Returns the diagonal matrix with these entries. */
  public static double[][] diagonal(double... entries) {
    double[][] result = new double[entries.length][entries.length];
    for (int i = 0; i < entries.length; i++) {
      result[i][i] = entries[i];
    }
    return result;
  }

  /** Returns a ⊗ I, the model of one axis repeated on {@code axes} independent axes. */
  public static double[][] perAxis(int axes, double[][] a) {
    double[][] result = new double[a.length * axes][];
    for (int i = 0; i < result.length; i++) {
      double[] row = a[i / axes];
      result[i] = new double[row.length * axes];
      for (int j = 0; j < row.length; j++) {
        result[i][j * axes + i % axes] = row[j];
      }
    }
    return result;
  }
}
