package org.covsteer.internal.cone;

/** Two positive numbers. */
public final class ScalarPair implements Pair {
  public double primal;
  public double dual;
  private double primalStep;
  private double dualStep;

  /** dual Δprimal + primal Δdual = target */
  private double target;

  /** Starts on the central path, at μ = 1. */
  public ScalarPair(double primal) {
    this.primal = primal;
    dual = 1 / primal;
  }

  public double target() {
    return target;
  }

  public void setPrimalStep(double step) {
    primalStep = step;
    dualStep = (target - dual * step) / primal;
  }

  public void setDualStep(double step) {
    dualStep = step;
    primalStep = (target - primal * step) / dual;
  }

  public void advance(double length) {
    primal += length * primalStep;
    dual += length * dualStep;
  }

  @Override
  public int degree() {
    return 1;
  }

  @Override
  public double gap() {
    return primal * dual;
  }

  @Override
  public double stepProduct() {
    return primalStep * dualStep;
  }

  @Override
  public void aim(double mu, double correction) {
    target = mu - gap() - correction * stepProduct();
  }

  @Override
  public double longestStep(double most) {
    double length = primal + most * primalStep < 0 ? -primal / primalStep : most;
    return dual + length * dualStep < 0 ? -dual / dualStep : length;
  }
}
