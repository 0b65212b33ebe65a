package org.covsteer.internal.ipm;

import java.util.List;
import org.covsteer.internal.cone.Pair;
import org.covsteer.internal.cone.ScalarPair;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.jspecify.annotations.Nullable;

/** A limit of order 1. */
final class ScalarRow extends Rows {
  /** How far the limit gives as its multiplier rises, because it then draws more of a risk. */
  double compliance;

  /** For an equality, only the dual part is used, and it may have either sign. */
  private final ScalarPair pair;

  private final double bound;
  private double dualStep;

  /** Starts where X = I and the stage's vector is {@code point}. */
  ScalarRow(
      Limit limit,
      int start,
      Layout layout,
      Mat directions,
      List<Linear> terms,
      double[] point,
      double costScale,
      Workspace work) {
    super(limit, start, layout, directions, terms, work);
    double spread = weight * directions.dot(directions);
    double room = limit.bound.a[0][0];
    double constant = 0;
    for (Linear term : terms) {
      room -= term.matrix().a[0][0] * term.at(point);
      constant += term.matrix().a[0][0] * term.constant();
    }
    bound = limit.bound.a[0][0] - constant;
    double slack = Math.abs(room) + offset + Math.abs(spread) + limit.unit[0];
    double known = limit.multiplier.a[0][0] / costScale;
    pair = new ScalarPair(1 / (1 / slack + known));
    if (limit.equality) {
      pair.primal = 0;
      pair.dual = known;
    }
  }

  @Override
  @Nullable Pair pair() {
    return limit.equality ? null : pair;
  }

  @Override
  void linearise(Filter filter, double[] residual) {
    double[][] ht = filter.ht.a;
    int reach = reach();
    for (int d = 0; d < directions.rows; d++) {
      double[] h = directions.a[d];
      for (int i = 0; i < reach; i++) {
        int place = layout.rowStart(i);
        double twice = 2 * weight * h[i];
        for (int j = 0; j <= i; j++) {
          double[] row = ht[place + j];
          row[start] = (d == 0 ? 0 : row[start]) + (i == j ? 0.5 : 1) * twice * h[j];
        }
      }
    }
    filter.noise[start] = limit.equality ? 0 : pair.primal / pair.dual + compliance;
    residual[start] = bound - offset - pair.primal;
  }

  /** Writes the part of H' that never changes. */
  void writeTerms(Filter filter) {
    for (Linear term : terms) {
      for (int i = 0; i < term.places().length; i++) {
        filter.ht.a[term.places()[i]][start] += term.matrix().a[0][0] * term.coefficients()[i];
      }
    }
  }

  @Override
  void multipliers(double[] y) {
    y[start] = pair.dual;
  }

  @Override
  void subtractTarget(double[] rightSide) {
    if (!limit.equality) {
      rightSide[start] -= pair.target() / pair.dual;
    }
  }

  @Override
  void receive(double[] y) {
    dualStep = y[start];
    pair.setDualStep(dualStep);
  }

  @Override
  boolean advance(double length) {
    if (limit.equality) {
      pair.dual += length * dualStep;
      return true;
    }
    pair.advance(length);
    return pair.primal > 0 && pair.dual > 0;
  }

  @Override
  void publish(double costScale) {
    limit.multiplier.a[0][0] = costScale * pair.dual;
  }

  @Override
  double variance(Mat x) {
    double sum = 0;
    for (int d = 0; d < directions.rows; d++) {
      sum += x.quadratic(directions.a[d]);
    }
    return sum;
  }

  @Override
  double price() {
    return pair.dual;
  }

  @Override
  void retune(Mat x, Mat gradient) {
    double change = limit.weight() - weight;
    gradient.addMulT(change * pair.dual, directions, directions);
    if (compliance == 0) {
      // A tangent nearer the point leaves more room, and the slack takes that at once.
      double room = -change * variance(x) + offset - limit.offset();
      pair.primal += Math.max(0, room);
    }
    weight = limit.weight();
    offset = limit.offset();
  }
}
