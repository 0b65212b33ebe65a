package org.covsteer.internal.program;

import java.util.Arrays;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Workers;

/**
 * The scaled dynamics, start and cost that the engines work on. Steps may share a matrix, and none
 * is modified.
 *
 * @param noise D'[k] for each step
 * @param w W[k] = D[k]D[k]'
 * @param q Q[0..N−1], then Qf
 * @param startFactor F with F'F = Σi
 */
@SuppressWarnings("ArrayRecordComponent")
public record Model(
    Mat[] a,
    Mat[] b,
    double[][] c,
    Mat[] noise,
    Mat[] w,
    Mat[] q,
    Mat[] r,
    double[] startMean,
    Mat startCovariance,
    Mat startFactor,
    Workers workers) {

  public int horizon() {
    return a.length;
  }

  public int n() {
    return b[0].rows;
  }

  public int p() {
    return b[0].cols;
  }

  /** A workspace whose large products run in parallel. */
  public Mat matrix(int rows, int cols) {
    return new Mat(rows, cols, workers);
  }

  /** Whether the state has no spread unless the input is random. */
  public boolean isCertain() {
    return startFactor.rows == 0 && Arrays.stream(w).allMatch(each -> each.trace() == 0);
  }

  /** The same system with Q = I and R = I: a yardstick that owes nothing to the user's cost. */
  public Model withUnitCost() {
    Mat[] unitQ = new Mat[q.length];
    Mat[] unitR = new Mat[r.length];
    Arrays.fill(unitQ, new Mat(n(), n()).addToDiagonal(1));
    Arrays.fill(unitR, new Mat(p(), p()).addToDiagonal(1));
    return new Model(
        a, b, c, noise, w, unitQ, unitR, startMean, startCovariance, startFactor, workers);
  }
}
