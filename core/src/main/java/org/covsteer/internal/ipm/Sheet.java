package org.covsteer.internal.ipm;

import java.util.Arrays;
import org.covsteer.internal.linalg.Mat;

/** A matrix with a row for each variable of a stage, indexed so that products can gather rows. */
final class Sheet {
  final Mat mat;

  /** byEntry[i][j] is the row of X[i][j]. */
  final double[][][] byEntry;

  final double[][] means;

  /** The rows of w, or none if the sheet has only the state's rows. */
  final double[][] inputs;

  Sheet(Mat mat, Layout layout, boolean stateOnly) {
    this.mat = mat;
    int order = stateOnly ? layout.rank() : layout.order();
    byEntry = new double[order][order][];
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        byEntry[i][j] = mat.a[layout.rowStart(i) + j];
        byEntry[j][i] = byEntry[i][j];
      }
    }
    means = Arrays.copyOfRange(mat.a, layout.meanStart(), layout.stateSize());
    inputs =
        stateOnly
            ? new double[0][]
            : Arrays.copyOfRange(mat.a, layout.inputStart(), layout.auxiliaryStart());
  }
}
