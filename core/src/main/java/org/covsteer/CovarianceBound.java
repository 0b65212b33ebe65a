package org.covsteer;

import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;

/** An upper bound on a covariance. See {@link Constraint#covarianceBound}. */
public final class CovarianceBound extends Constraint {
  private final double[][] atMost;

  /** Whether the bound is to be met exactly, as only a terminal target can be. */
  private final boolean equality;

  CovarianceBound(Scope scope, double[][] atMost) {
    this(scope, atMost, false);
  }

  CovarianceBound(Scope scope, double[][] atMost, boolean equality) {
    super(scope);
    this.equality = equality;
    this.atMost = atMost;
  }

  /** Returns a copy with this name. */
  public CovarianceBound withName(String name) {
    return new CovarianceBound(scope.withName(name), atMost);
  }

  /** Returns a copy that holds from step {@code from} to step {@code to}, both included. */
  public CovarianceBound withSteps(int from, int to) {
    return new CovarianceBound(scope.withSteps(from, to), atMost);
  }

  @Override
  public String type() {
    return "covarianceBound";
  }

  /** Returns the components whose covariance is bounded. */
  public int[] indices() {
    return chosen();
  }

  /** Returns the bound. */
  public double[][] atMost() {
    return Copies.of(atMost);
  }

  @Override
  CovarianceBound resolve(String key, int size, int horizon) {
    Scope resolved = scope.resolve(key, size, horizon);
    int order = Checks.indices(key, resolved.indices(), size).length;
    return new CovarianceBound(
        resolved, Checks.semidefinite(key + ".atMost", atMost, order, "indices × indices"));
  }

  double variance(int i) {
    return atMost[i][i];
  }

  @Override
  void lower(Lowering out) {
    Mat rows = out.components(chosen());
    Mat bound = Mat.of(atMost);
    double[] unit = new double[atMost.length];
    for (int i = 0; i < unit.length; i++) {
      unit[i] = atMost[i][i] > 0 ? atMost[i][i] : Math.pow(Lowering.size(rows, i), 2);
    }
    for (int k = firstStep(); k <= lastStep(); k++) {
      out.add(Limit.onCovariance(out.place(0, k), equality, rows, bound, unit));
    }
  }

  @Override
  ConstraintReport check(Trajectory path) {
    double[] margins = new double[stepCount()];
    double[] ones = new double[atMost.length];
    Arrays.fill(ones, 1);
    for (int k = firstStep(); k <= lastStep(); k++) {
      margins[k - firstStep()] = 0 - excess(path, k, ones).largest();
    }
    return new ConstraintReport(this, margins, violation(path));
  }

  /**
   * The excess is measured with the bound scaled to a unit diagonal. Where a variance is to be
   * zero, the largest that it has on the way takes the bound's place.
   */
  double violation(Trajectory path) {
    int[] indices = chosen();
    double[] scale = new double[indices.length];
    for (int i = 0; i < scale.length; i++) {
      scale[i] = 1 / Math.sqrt(atMost[i][i] > 0 ? atMost[i][i] : sizeOfZero(path, indices[i]));
    }
    double worst = Double.NEGATIVE_INFINITY;
    for (int k = firstStep(); k <= lastStep(); k++) {
      Eigen excess = excess(path, k, scale);
      worst = Math.max(worst, Math.max(excess.largest(), equality ? -excess.smallest() : worst));
    }
    return worst;
  }

  private double sizeOfZero(Trajectory path, int index) {
    Units units = path.problem().units();
    double size =
        1e-4 * Math.pow((variable() == Variable.STATE ? units.state : units.input)[index], 2);
    for (double[][] covariance : path.covariance(variable())) {
      size = Math.max(size, covariance[index][index]);
    }
    return size;
  }

  private Eigen excess(Trajectory path, int k, double[] scale) {
    Mat excess = Mat.of(path.block(variable(), k, chosen()));
    for (int i = 0; i < scale.length; i++) {
      for (int j = 0; j < scale.length; j++) {
        excess.a[i][j] = (excess.a[i][j] - atMost[i][j]) * scale[i] * scale[j];
      }
    }
    return Eigen.valuesOf(excess);
  }

  @Override
  String describe(List<String> names, int face) {
    String of = Text.components(chosen(), names);
    if (atMost.length == 1) {
      return "variance of " + of + (equality ? " = " : " ≤ ") + Text.given(atMost[0][0]);
    }
    return "covariance of " + of + (equality ? " equal to its target" : " within its bound");
  }
}
