package org.covsteer.internal.newton;

import java.util.List;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.DualFunction;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.MeanPath;
import org.covsteer.internal.program.MeanRegulator;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Monitor;
import org.covsteer.internal.program.Riccati;

/** The policy that minimises the Lagrangian for given multipliers, and how it meets any limit. */
final class Response {
  final Mat[] covariance;

  private final MeanRegulator mean;
  private final DualFunction dual;
  private final Mat excess;
  private final Mat directions;
  private final Mat turned;
  private final Mat work;
  private double value;

  Response(Model model, MeanRegulator mean, Monitor monitor) {
    this.mean = mean;
    dual = new DualFunction(model, mean, monitor);
    covariance = Riccati.matrices(model, model.horizon() + 1, model.n(), model.n());
    int size = Math.max(model.n(), model.p());
    excess = new Mat(size, size);
    directions = new Mat(size, size);
    turned = new Mat(size, size);
    work = new Mat(size, size);
  }

  /** Responds to these limits' multipliers. False if the Lagrangian has no minimum. */
  boolean update(List<Limit> limits) {
    value = dual.value(limits, 1, 1, 1);
    if (!Double.isFinite(value)) {
      return false;
    }
    riccati().propagate(covariance);
    return true;
  }

  Riccati riccati() {
    return dual.riccati;
  }

  Riccati meanRiccati() {
    return mean.riccati;
  }

  MeanPath path() {
    return dual.path();
  }

  /** The covariances' part of the cost, which is to be accurate on its own if it is not tiny. */
  double costScale() {
    return Math.max(value - mean.cost(path()), 1e-6 * Math.abs(value));
  }

  /** The left side of a limit less its bound. The next call overwrites it. */
  Mat excess(Limit limit) {
    excess.sum(-1, limit.bound, 0, limit.bound).addToDiagonal(limit.offset());
    if (limit.hasCovariance()) {
      int k = limit.step();
      Mat c = limit.directions;
      c = limit.place.onInput() ? directions.mul(c, riccati().gain[k]) : c;
      excess.addMul(limit.weight(), c, work.mul(covariance[k], turned.transpose(c)));
    }
    return limit.order() == 1 ? excess.addToDiagonal(limit.meanPart(path().at(limit))) : excess;
  }

  /** How far a limit is broken in its own unit, or zero if that is less than {@code negligible}. */
  double violation(Limit limit, double negligible) {
    Mat relative = excess(limit);
    for (int i = 0; i < relative.rows; i++) {
      for (int j = 0; j < relative.rows; j++) {
        relative.a[i][j] /= Math.sqrt(limit.unit[i]) * Math.sqrt(limit.unit[j]);
      }
    }
    if (limit.equality) {
      return Math.sqrt(relative.dot(relative));
    }
    boolean holds = Cholesky.factor(work.sum(-1, relative, 0, relative).addToDiagonal(negligible));
    return holds ? 0 : Eigen.valuesOf(relative).largest();
  }
}
