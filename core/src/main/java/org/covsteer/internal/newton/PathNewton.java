package org.covsteer.internal.newton;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.covsteer.internal.cone.MatrixPair;
import org.covsteer.internal.cone.NesterovTodd;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Monitor;

/**
 * Newton's method on the multipliers of a few limits at once. As for a terminal bound, it is a
 * primal-dual iteration on each inequality's multiplier and slack, and every iterate is a
 * regulator.
 */
final class PathNewton {
  private static final String PHASE = "active limits";
  private static final int MAX_STEPS = 30;

  private final Response response;
  private final Monitor monitor;
  private final List<Limit> limits;
  private final List<Block> blocks = new ArrayList<>();
  private final List<MatrixPair> pairs = new ArrayList<>();
  private final NesterovTodd scaling;
  private final PathHessian hessian;
  private final double[] vector;
  private int degree;

  /** The unit of the cost in which the pairs start at V = I. */
  private double mu = 1;

  /**
   * @param response at the limits' present multipliers
   */
  PathNewton(Model model, Response response, List<Limit> limits, Monitor monitor) {
    this.response = response;
    this.limits = limits;
    this.monitor = monitor;
    scaling = new NesterovTodd(Math.max(model.n(), model.p()), model.workers());
    List<Limit> ordered = new ArrayList<>(limits);
    ordered.sort(Comparator.comparingInt(l -> -2 * l.step() - (l.place.onInput() ? 1 : 0)));
    int size = 0;
    for (Limit limit : ordered) {
      Block block = new Block(limit, size, scaling);
      blocks.add(block);
      size += Block.size(limit);
      if (block.pair != null) {
        pairs.add(block.pair);
        degree += limit.order();
      }
    }
    hessian = new PathHessian(model, blocks, size);
    vector = new double[size];
  }

  /** Iterates, and returns whether the limits hold and the gap has closed, to the tolerance. */
  boolean solve(double tolerance) {
    if (!start()) {
      return false;
    }
    int slow = 0;
    for (int iteration = 0; iteration < MAX_STEPS && slow < 4; iteration++) {
      double violation = 0;
      double slackness = 0;
      for (Block block : blocks) {
        Mat excess = response.excess(block.limit);
        block.setResidual(excess);
        slackness += block.pair == null ? 0 : Math.abs(excess.dot(block.limit.multiplier));
        violation = Math.max(violation, response.violation(block.limit, tolerance));
      }
      double gap = slackness / response.costScale();
      monitor.iteration(PHASE, gap, violation);
      if (gap <= 10 * tolerance && violation <= tolerance) {
        return true;
      }
      double length = step();
      if (!(length > 0)) {
        return false;
      }
      slow += length < 0.2 ? 1 : 0;
    }
    return false;
  }

  /** Moves each inequality's multiplier inside its cone, by about what its violation calls for. */
  private boolean start() {
    formHessian();
    double[] raise = new double[blocks.size()];
    double worst = 0;
    for (Block block : blocks) {
      worst = Math.max(worst, response.violation(block.limit, 0));
    }
    worst = Math.max(1e-4, Math.min(worst, 1));
    double sum = 0;
    for (int i = 0; i < raise.length; i++) {
      Block block = blocks.get(i);
      double curvature = 0;
      for (int a = 0; a < block.t.rows; a++) {
        int at = block.start + a * (a + 3) / 2;
        curvature = Math.max(curvature, hessian.matrix.a[at][at]);
      }
      raise[i] = block.pair == null ? 0 : worst / curvature / pairs.size();
      sum += block.pair == null ? 0 : block.t.rows * raise[i] + block.limit.pull();
    }
    mu = worst * sum / degree;
    for (int i = 0; i < raise.length; i++) {
      if (blocks.get(i).pair != null && !blocks.get(i).centre(raise[i], mu)) {
        return false;
      }
    }
    return response.update(limits);
  }

  private void formHessian() {
    hessian.form(response.riccati(), response.covariance, response.meanRiccati());
  }

  /** Takes a predictor–corrector step, and returns its length, or 0 if there is none. */
  private double step() {
    if (!factor()) {
      return 0;
    }
    double gap = 0;
    double nonlinear = 0;
    for (Block block : blocks) {
      gap += block.pair == null ? 0 : block.pair.gap();
      nonlinear += block.pair == null ? 0 : Math.abs(block.residual.dot(block.pair.v));
    }
    double length = direct(0, 0, 1);
    double product = pairs.stream().mapToDouble(MatrixPair::stepProduct).sum();
    double ratio = Math.max(0, 1 - length + length * length * product / gap);
    // The gap must not close much faster than the error of the linearisation does.
    double target = Math.min(gap, Math.max(ratio * ratio * ratio * gap, 0.1 * nonlinear));
    double fraction = 0.9 + 0.099 * length;
    length = fraction * direct(target / degree, Math.min(1, 4 * length), 1 / fraction);
    for (int trial = 0; trial < 6; trial++, length /= 2) {
      for (Block block : blocks) {
        block.tryStep(length, mu);
      }
      if (response.update(limits)) {
        double taken = length;
        return blocks.stream().allMatch(block -> block.accept(taken, scaling)) ? length : 0;
      }
    }
    return 0;
  }

  /** Factors μ Hessian + I, where an equality has no I. */
  private boolean factor() {
    formHessian();
    Mat system = hessian.matrix.scale(mu);
    for (Block block : blocks) {
      for (int a = 0, at = block.start; a < block.t.rows; a++) {
        for (int b = 0; b <= a; b++, at++) {
          system.a[at][at] += block.pair == null ? 0 : a == b ? 1 : 0.5;
        }
      }
    }
    return Cholesky.factorSemidefinite(system);
  }

  /** Solves for the step towards a target, and returns how far up to {@code most} it can go. */
  private double direct(double target, double correction, double most) {
    pairs.forEach(pair -> pair.aim(target, correction));
    blocks.forEach(block -> block.writeRightSide(vector));
    Cholesky.forward(hessian.matrix, vector);
    Cholesky.backward(hessian.matrix, vector);
    blocks.forEach(block -> block.readStep(vector));
    double length = most;
    for (MatrixPair pair : pairs) {
      length = pair.longestStep(length);
    }
    return length;
  }
}
