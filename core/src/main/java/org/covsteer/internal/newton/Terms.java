package org.covsteer.internal.newton;

import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Riccati;

/**
 * The terms of minus the Hessian of the dual function, from the last step backwards:
 *
 * <pre>
 * G[k] = Φ[k+1] B S[k]⁻¹ B' Φ[k+1]',   H[k] = Φ[k] Σ[k] Φ[k]',   Φ[k] = C Ā[N−1] … Ā[k]
 * </pre>
 */
final class Terms {
  /** E[i] with G = E'E, and H. The first {@link #count} are in use. */
  final Mat[] root;

  final Mat[] h;
  final int order;
  int count;

  /** The multiple of the identity map that is added to them. */
  double shift;

  private final Model model;
  private final Mat moved;
  private final Mat turned;
  private final Mat change;
  private final Mat test;
  private Mat phi;
  private Mat work;

  Terms(Model model, int order) {
    this.model = model;
    this.order = order;
    root = new Mat[model.horizon()];
    h = new Mat[model.horizon()];
    phi = model.matrix(model.n(), order);
    work = model.matrix(model.n(), order);
    moved = model.matrix(model.p(), order);
    turned = new Mat(order, model.p());
    change = model.matrix(model.p(), model.p());
    test = new Mat(model.p(), model.p());
  }

  /**
   * @param ct C'
   * @param negligible the share of the largest term at which Φ counts as decayed
   */
  void collect(Riccati riccati, Mat[] covariance, Mat ct, double negligible) {
    count = 0;
    phi.set(ct);
    double largest = 0;
    double start = ct.dot(ct);
    for (int k = model.horizon() - 1; k >= 0; k--) {
      if (root[count] == null) {
        root[count] = model.matrix(model.p(), order);
        h[count] = model.matrix(order, order);
      }
      // phi holds Φ'.
      root[count].mulT(riccati.inverseRoot[k], moved.mulT(model.b()[k], phi));
      Mat earlier = work.mulT(riccati.closedLoop[k], phi);
      work = phi;
      phi = earlier;
      h[count].congruence(phi, covariance[k], work);
      double size = root[count].dot(root[count]) * h[count].trace();
      largest = Math.max(largest, size);
      if (size > negligible * largest) {
        count++;
      } else if (!(phi.dot(phi) > Math.sqrt(negligible) * start)) {
        break;
      }
    }
  }

  /** The size of Σ G, by which a change of Λ moves the S[k]. */
  double sensitivity() {
    double sum = 0;
    for (int t = 0; t < count; t++) {
      sum += root[t].dot(root[t]);
    }
    return sum;
  }

  /** Adds the Hessian of the barrier −ν Σ log det S[k], which is ν Σ G Δ G. */
  void addBarrier(double nu) {
    for (int t = 0; t < count; t++) {
      h[t].addMulT(nu / 2, root[t], root[t]);
    }
  }

  /** Halves a step length until, to first order, no S[k] loses more than this share of itself. */
  double safeLength(Mat step, double share) {
    double length = 1;
    for (int t = 0; t < count; t++) {
      change.mul(moved.mul(root[t], step), turned.transpose(root[t]));
      if (change.dot(change) * length * length < 0.01 * share * share) {
        break;
      }
      while (length > 1e-12
          && !Cholesky.factor(test.sum(length, change, 0, change).addToDiagonal(share))) {
        length *= 0.7;
      }
    }
    return length;
  }
}
