package org.covsteer.internal.newton;

import org.covsteer.internal.cone.MatrixPair;
import org.covsteer.internal.cone.NesterovTodd;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.jspecify.annotations.Nullable;

/**
 * The multiplier of one limit in the working set, as Λ = μ T V T' with its slack T⁻' V T⁻¹. An
 * equality has no slack, and its T is fixed. The unknowns are the lower triangle of ΔV, with the
 * off-diagonal entries doubled.
 */
final class Block {
  final Limit limit;

  /** The place of its first unknown. */
  final int start;

  final Mat t;
  final @Nullable MatrixPair pair;

  /** T'(left side − bound)T, plus V where there is a slack. */
  final Mat residual;

  private final Mat step;
  private final Mat origin;
  private final Mat work;
  private final Mat turned;

  Block(Limit limit, int start, NesterovTodd scaling) {
    this.limit = limit;
    this.start = start;
    int order = limit.order();
    t = new Mat(order, order);
    for (int i = 0; i < order; i++) {
      t.a[i][i] = 1 / Math.sqrt(limit.unit[i]);
    }
    pair = limit.equality ? null : new MatrixPair(order, scaling);
    step = pair == null ? new Mat(order, order) : pair.step;
    residual = new Mat(order, order);
    origin = new Mat(order, order);
    work = new Mat(order, order);
    turned = new Mat(order, order);
  }

  static int size(Limit limit) {
    return limit.order() * (limit.order() + 1) / 2;
  }

  /** Raises Λ by a multiple of the unit's inverse, and chooses T so that V = I. */
  boolean centre(double raise, double mu) {
    for (int i = 0; i < t.rows; i++) {
      limit.multiplier.a[i][i] += raise / limit.unit[i];
    }
    boolean definite = Cholesky.factor(work.sum(1 / mu, limit.multiplier, 0, limit.multiplier));
    t.transpose(work);
    return definite;
  }

  void setResidual(Mat excess) {
    residual.congruence(t, excess, work);
    if (pair != null) {
      residual.add(1, pair.v);
    }
  }

  void writeRightSide(double[] vector) {
    for (int i = 0, at = start; i < t.rows; i++) {
      for (int j = 0; j <= i; j++) {
        vector[at++] = residual.a[i][j] + (pair == null ? 0 : pair.target.a[i][j]);
      }
    }
  }

  void readStep(double[] vector) {
    for (int i = 0, at = start; i < t.rows; i++) {
      for (int j = 0; j <= i; j++) {
        step.a[i][j] = vector[at++] * (i == j ? 1 : 0.5);
      }
    }
    step.mirror();
    origin.set(limit.multiplier);
  }

  /** Sets the limit's Λ to where this much of the step leads. */
  void tryStep(double length, double mu) {
    turned.transpose(t);
    if (pair == null) {
      limit.multiplier.congruence(turned, step, work).sum(1, origin, length * mu, limit.multiplier);
    } else {
      limit
          .multiplier
          .sum(mu, pair.v, length * mu, step)
          .congruence(turned, limit.multiplier, work);
    }
    limit.multiplier.mirror();
  }

  /** Makes the step that was tried last the new iterate. */
  boolean accept(double length, NesterovTodd scaling) {
    if (pair == null) {
      return true;
    }
    if (!pair.advance(length)) {
      return false;
    }
    t.set(work.mul(t, scaling.factor));
    return true;
  }
}
