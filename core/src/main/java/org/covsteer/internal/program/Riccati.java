package org.covsteer.internal.program;

import java.util.Arrays;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;

/** The finite-horizon linear-quadratic regulator, and the covariance under it. */
public final class Riccati {
  /** K[k] */
  public final Mat[] gain;

  /** Ā[k] = A + BK */
  public final Mat[] closedLoop;

  /** T[k], upper triangular, with T T' = S[k]⁻¹. */
  public final Mat[] inverseRoot;

  /** P[0..N]. Unless all are kept, two matrices take turns. */
  final Mat[] value;

  private final Model model;
  private final Monitor monitor;
  private final Mat square;
  private final Mat turned;
  private final Mat tall;
  private final Mat wide;
  private final Mat wider;
  private final Mat s;
  private double magnitude;

  public Riccati(Model model, Monitor monitor) {
    this(model, monitor, false);
  }

  Riccati(Model model, Monitor monitor, boolean keepValues) {
    this.model = model;
    this.monitor = monitor;
    int n = model.n();
    int p = model.p();
    gain = matrices(model, model.horizon(), p, n);
    closedLoop = matrices(model, model.horizon(), n, n);
    inverseRoot = matrices(model, model.horizon(), p, p);
    Mat[] own = matrices(model, keepValues ? model.horizon() + 1 : 2, n, n);
    value = new Mat[model.horizon() + 1];
    Arrays.setAll(value, k -> own[k % own.length]);
    square = model.matrix(n, n);
    turned = model.matrix(n, n);
    tall = model.matrix(n, p);
    wide = model.matrix(p, n);
    wider = model.matrix(p, n);
    s = model.matrix(p, p);
  }

  public static Mat[] matrices(Model model, int count, int rows, int cols) {
    Mat[] result = new Mat[count];
    for (int k = 0; k < count; k++) {
      result[k] = model.matrix(rows, cols);
    }
    return result;
  }

  /**
   * Sweeps back from P[N] = q[N], and returns the least cost of the covariances, tr(P[0]Σi) + Σ
   * tr(P[k+1]W[k]). It is NaN if some S[k] is not positive definite, since the cost then has no
   * minimum.
   */
  public double sweep(Mat[] q, Mat[] r) {
    int last = model.horizon();
    value[last].set(q[last]);
    double cost = 0;
    magnitude = 0;
    for (int k = last - 1; k >= 0; k--) {
      poll(k);
      if (!step(k, q[k], r[k])) {
        return Double.NaN;
      }
      cost += tally(value[k + 1].dot(model.w()[k]));
    }
    return cost + tally(value[0].dot(model.startCovariance()));
  }

  private double tally(double term) {
    magnitude += Math.abs(term);
    return term;
  }

  /** The sum of the sizes of the terms in the last sweep's result, to judge its rounding by. */
  public double magnitude() {
    return magnitude;
  }

  private boolean step(int k, Mat q, Mat r) {
    Mat a = model.a()[k];
    Mat b = model.b()[k];
    Mat next = value[k + 1];
    // S = R + B'P[k+1]B
    tall.mul(next, b);
    if (!Cholesky.factor(s.set(r).addMulT(1, b, tall))) {
      return false;
    }
    Mat root = Cholesky.invert(inverseRoot[k], s);
    // K = −S⁻¹B'P[k+1]A
    wider.mulT(root, wide.mulT(tall, a));
    gain[k].mul(root, wider).scale(-1);
    closedLoop[k].set(a).addMul(1, b, gain[k]);
    // P[k] = Q + K'RK + Ā'P[k+1]Ā, whose error is of second order in that of K
    value[k]
        .set(q)
        .addMulT(1, gain[k], wide.mul(r, gain[k]))
        .addMulT(1, closedLoop[k], square.mul(next, closedLoop[k]))
        .mirror();
    return true;
  }

  /** Sets Σ[0..N] under the last sweep's gains: Σ[k+1] = Ā Σ[k] Ā' + W. */
  public void propagate(Mat[] covariance) {
    covariance[0].set(model.startCovariance());
    for (int k = 0; k < model.horizon(); k++) {
      poll(k);
      square.mul(covariance[k], turned.transpose(closedLoop[k]));
      covariance[k + 1].set(model.w()[k]).addMulT(1, turned, square);
    }
  }

  private void poll(int k) {
    if ((k & 15) == 0 || model.n() > 16) {
      monitor.poll();
    }
  }
}
