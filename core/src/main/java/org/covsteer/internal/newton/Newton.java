package org.covsteer.internal.newton;

import org.covsteer.internal.cone.MatrixPair;
import org.covsteer.internal.cone.NesterovTodd;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Monitor;
import org.covsteer.internal.program.Riccati;

/**
 * Newton's method on the multiplier Λ of the terminal covariance. Every iterate is a regulator, so
 * it meets the dynamics exactly and gives a lower bound; the iteration makes it meet the target.
 */
public final class Newton {
  private static final String PHASE = "terminal multiplier";
  private static final int MAX_STEPS = 100;
  private static final double ARMIJO = 1e-4;

  /** Above this order, conjugate gradients are faster than a dense factorisation. */
  private static final int DENSE = 20;

  private final Model model;
  private final Monitor monitor;
  private final boolean equality;
  private final double tolerance;
  private final TerminalDual dual;
  private final Terms terms;
  private final Hessian hessian;
  private final double negligible;
  private final Mat from;
  private final Mat step;
  private final Mat work;

  /**
   * @param limit the terminal condition. Its multiplier is the start, and gets the result
   * @param riccati gets the regulator of the last iterate
   */
  public Newton(Model model, Limit limit, Riccati riccati, double tolerance, Monitor monitor) {
    this.model = model;
    this.monitor = monitor;
    this.tolerance = tolerance;
    equality = limit.equality;
    dual = new TerminalDual(model, limit, riccati);
    int order = dual.order;
    terms = new Terms(model, order);
    boolean dense = order <= DENSE;
    hessian = dense ? new DenseHessian(model, terms) : new IterativeHessian(model, terms, monitor);
    negligible = dense ? 1e-18 : 1e-12;
    from = model.matrix(order, order);
    step = model.matrix(order, order);
    work = model.matrix(order, order);
  }

  /** Iterates, and returns whether the regulator meets the target to the tolerance. */
  public boolean solve() {
    dual.load();
    boolean warm = dual.multiplier.maxAbs() > 0 && visit();
    if (!warm) {
      dual.multiplier.zero();
      visit();
    }
    boolean met = equality ? solveEqual() : solveAtMost(warm);
    dual.publish();
    return met;
  }

  /** The cost of the covariances under the last iterate. */
  public double cost() {
    return dual.cost();
  }

  private boolean visit() {
    if (Double.isNaN(dual.evaluate())) {
      return false;
    }
    dual.differentiate();
    return true;
  }

  /** Raises Λ along I until the covariance is of the target's size, as an unstable A needs. */
  private void tame(double first) {
    double raise = first;
    for (int round = 0; round < 12; round++) {
      double before = dual.gradient.trace() + dual.target.trace();
      if (Math.abs(before) < 3 * dual.order) {
        return;
      }
      dual.multiplier.addToDiagonal(raise);
      raise *= 10;
      if (!visit() || (round > 3 && dual.gradient.trace() + dual.target.trace() > before / 2)) {
        return;
      }
    }
  }

  private double gapScale() {
    return Math.max(Math.abs(dual.value), 1e-100);
  }

  private boolean solveEqual() {
    tame(1);
    int slow = 0;
    double damping = 3;
    double earlier = Double.POSITIVE_INFINITY;
    for (int iteration = 0; ; iteration++) {
      double residual = norm(dual.gradient);
      double gap = Math.abs(dual.multiplier.dot(dual.gradient)) / gapScale();
      monitor.iteration(PHASE, gap, residual);
      if (residual <= tolerance && gap <= tolerance) {
        return true;
      }
      slow = residual > 0.9 * earlier ? slow + 1 : 0;
      earlier = residual;
      terms.collect(dual.riccati, dual.covariance, dual.ct, negligible);
      // Far from the optimum a plain Newton step would leave the domain. This damping fades with
      // the residual, so the last steps converge quadratically.
      terms.addBarrier(damping * residual * Math.sqrt(dual.order) / terms.sensitivity());
      if (iteration == MAX_STEPS || slow == 12 || !hessian.factor()) {
        return residual <= tolerance;
      }
      double accuracy = Math.max(Math.min(0.1, Math.sqrt(residual)), 0.1 * tolerance / residual);
      hessian.solve(dual.gradient, Math.min(0.3, accuracy), step);
      double length = terms.safeLength(step, 0.8);
      damping *= length < 0.6 ? 2 : length < 1 ? 1 : 0.25;
      if (!climb(dual.gradient.dot(step.scale(length)), residual)) {
        return residual <= tolerance;
      }
    }
  }

  /** Backtracks along the step until g rises, or cannot be told apart and ∇g falls. */
  private boolean climb(double slope, double residual) {
    double value = dual.value;
    double rounding = dual.rounding();
    from.set(dual.multiplier);
    double length = 1;
    for (int trial = 0; trial < 30 && slope > 0; trial++) {
      dual.multiplier.sum(1, from, length, step);
      double rise = dual.evaluate() - value;
      if (rise >= ARMIJO * length * slope || (slope < 10 * rounding && rise > -rounding)) {
        dual.differentiate();
        if (slope >= 10 * rounding || norm(dual.gradient) < residual) {
          return true;
        }
        if (trial > 1) {
          break;
        }
      }
      length *= trial < 4 ? 0.5 : 0.25;
    }
    dual.multiplier.set(from);
    visit();
    return false;
  }

  private static double norm(Mat x) {
    return Math.sqrt(x.dot(x));
  }

  /** How far the bound is broken. */
  private double excess() {
    return isWithinBound() ? 0 : Eigen.valuesOf(dual.gradient).largest();
  }

  /** Whether ∇g ⪯ tolerance I. */
  private boolean isWithinBound() {
    return Cholesky.factor(work.sum(-1, dual.gradient, 0, dual.gradient).addToDiagonal(tolerance));
  }

  /**
   * A primal-dual interior-point iteration on Λ ⪰ 0 and the slack S = Σf − C Σ[N] C' ⪰ 0, in the
   * coordinates where Λ = T V T' and S = T⁻' V T⁻¹. There the Newton system is (Hessian + I).
   */
  private boolean solveAtMost(boolean warm) {
    int order = dual.order;
    double slackness = Math.abs(dual.multiplier.dot(dual.gradient));
    if (isWithinBound() && slackness <= tolerance * gapScale()) {
      monitor.iteration(PHASE, 0, 0);
      return true;
    }
    // A cold start has S = I. A warm one has as much room as its residual calls for.
    double room = 1;
    if (warm) {
      room = Math.min(1, 1e-4 + excess() + slackness / dual.multiplier.trace());
    }
    dual.multiplier.addToDiagonal(warm ? room * dual.multiplier.trace() / order : 0.3);
    visit();
    tame(10 * dual.multiplier.trace() / order);
    double size = room * dual.multiplier.trace() / order;
    NesterovTodd scaling = new NesterovTodd(order, model.workers());
    MatrixPair pair = new MatrixPair(order, scaling);
    // The cost is divided by size, and T T' = Λ / size.
    Mat tt = model.matrix(order, order).add(1 / size, dual.multiplier);
    if (!Cholesky.factor(tt)) {
      return false;
    }
    Mat t = tt.transposed();
    Mat ct = dual.ct.copy();
    Mat residual = model.matrix(order, order);
    terms.shift = 1 / size;
    int slow = 0;
    for (int iteration = 0; ; iteration++) {
      residual.congruence(t, dual.gradient, work).add(1, pair.v);
      double gap = Math.abs(dual.multiplier.dot(dual.gradient)) / gapScale();
      double mu = pair.gap() / order;
      monitor.iteration(PHASE, Math.max(gap, size * pair.gap() / gapScale()), excess());
      if (gap <= tolerance && isWithinBound()) {
        return true;
      }
      terms.collect(dual.riccati, dual.covariance, ct.mul(dual.ct, t), negligible);
      if (iteration == MAX_STEPS || slow == 8 || !hessian.factor()) {
        return isWithinBound() && gap <= 10 * tolerance;
      }
      pair.aim(0, 0);
      direct(pair, residual, size, 0.1);
      double length = pair.longestStep(1);
      double ratio = Math.max(0, 1 - length + length * length * pair.stepProduct() / pair.gap());
      // The gap must not close much faster than the error of the linearisation does, nor go far
      // below the tolerance, where the last of that error could no longer be mended.
      double nonlinear = 0.1 * Math.abs(residual.dot(pair.v));
      double least = Math.max(nonlinear, 0.3 * tolerance * gapScale() / size) / pair.gap();
      double centring = Math.min(1, Math.max(ratio * ratio * ratio, least));
      pair.aim(centring * mu, centring > 0.5 ? 0 : Math.min(1, 4 * length));
      direct(pair, residual, size, 0.005);
      double fraction = 0.9 + 0.09 * length;
      length = Math.min(1, fraction * pair.longestStep(1 / fraction));
      slow = length < 0.05 ? slow + 1 : 0;
      if (!pair.advance(length)) {
        return false;
      }
      tt.transpose(t.set(work.mul(t, scaling.factor)));
      dual.multiplier.congruence(tt, pair.v, work).scale(size).mirror();
      if (!visit()) {
        return false;
      }
    }
  }

  /** Solves (size Hessian + I) ΔΛ = residual + target. */
  private void direct(MatrixPair pair, Mat residual, double size, double accuracy) {
    from.sum(1 / size, residual, 1 / size, pair.target).mirror();
    hessian.solve(from, accuracy, pair.step);
  }
}
