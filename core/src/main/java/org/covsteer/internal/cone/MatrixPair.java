package org.covsteer.internal.cone;

import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;

/**
 * Two positive definite matrices X and Z, held in Nesterov–Todd coordinates, where both equal V.
 * Every step changes the coordinates, and the owner carries its own data along.
 */
public final class MatrixPair implements Pair {
  /** The resolution of a step length. */
  private static final double SHORTER = 0.97;

  public final Mat v;

  /** ΔX + ΔZ = target */
  public final Mat target;

  /** ΔX */
  public final Mat step;

  private final Mat inverse;
  private final NesterovTodd scaling;

  /** Starts at X = Z = I. Pairs that are used from one thread may share {@code scaling}. */
  public MatrixPair(int order, NesterovTodd scaling) {
    this.scaling = scaling;
    v = new Mat(order, order).addToDiagonal(1);
    inverse = v.copy();
    target = new Mat(order, order);
    step = new Mat(order, order);
  }

  @Override
  public int degree() {
    return v.rows;
  }

  @Override
  public double gap() {
    return v.dot(v);
  }

  @Override
  public double stepProduct() {
    return step.dot(target) - step.dot(step);
  }

  @Override
  public void aim(double mu, double correction) {
    if (correction == 0) {
      target.sum(mu, mu == 0 ? v : inverse, -1, v);
      return;
    }
    // target = μV⁻¹ − V − E,   V E + E V = ΔX ΔZ + ΔZ ΔX
    Mat product = scaling.first.mul(step, scaling.second.sum(1, target, -1, step));
    Mat term = scaling.solveLyapunov(v, inverse, scaling.second.transpose(product).add(1, product));
    target.sum(mu, inverse, -1, v).add(-correction, term);
  }

  @Override
  public double longestStep(double most) {
    double length = longest(step, most);
    return longest(scaling.second.sum(1, target, -1, step), length);
  }

  /** Most pairs do not limit the step, and one Cholesky factorisation shows that. */
  private double longest(Mat direction, double most) {
    if (isInside(direction, most)) {
      return most;
    }
    double outside = most;
    double factor = SHORTER;
    double inside = most * factor;
    while (!isInside(direction, inside)) {
      if (inside < 1e-10) {
        return 0;
      }
      outside = inside;
      factor *= factor;
      inside *= factor;
    }
    while (inside < (1 + SHORTER) / 2 * outside) {
      double middle = Math.sqrt(inside * outside);
      if (isInside(direction, middle)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private boolean isInside(Mat direction, double length) {
    return Cholesky.factor(scaling.first.sum(1, v, length, direction));
  }

  /**
   * Takes the step and changes to the new coordinates, X = R V R'. R is then in the shared {@link
   * NesterovTodd} until its next use. False if rounding has put a point outside the cone.
   */
  public boolean advance(double length) {
    Mat x = scaling.first.sum(1, v, length, step);
    Mat z = scaling.second.sum(1, v, length, target).add(-length, step);
    return scaling.rescale(x, z, v, inverse);
  }
}
