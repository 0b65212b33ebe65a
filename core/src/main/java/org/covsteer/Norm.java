package org.covsteer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Auxiliary;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Tangent;
import org.covsteer.internal.program.Term;

/**
 * A chance constraint on a Euclidean norm, such as a thrust limit. See {@link Constraint#norm}.
 *
 * <p>With mean m and covariance C it is enforced as ‖m‖ + √(χ²(1 − risk) λmax(C)) ≤ limit, or for
 * {@link TailBound#CANTELLI} as ‖m‖ + √(tr C / risk) ≤ limit. Both are safe and conservative.
 */
public final class Norm extends Constraint {
  private final double limit;
  private final double risk;
  private final TailBound bound;

  Norm(Scope scope, double limit, double risk, TailBound bound) {
    super(scope);
    this.limit = limit;
    this.risk = risk;
    this.bound = bound;
  }

  /** Returns a copy with this name. */
  public Norm withName(String name) {
    return new Norm(scope.withName(name), limit, risk, bound);
  }

  /** Returns a copy that holds from step {@code from} to step {@code to}, both included. */
  public Norm withSteps(int from, int to) {
    return new Norm(scope.withSteps(from, to), limit, risk, bound);
  }

  /** Returns a copy that takes the norm of these components only. */
  public Norm withIndices(int... indices) {
    return new Norm(scope.withIndices(indices), limit, risk, bound);
  }

  /** Returns a copy with this assumption on the noise. The default is Gaussian. */
  public Norm withBound(TailBound value) {
    return new Norm(scope, limit, risk, value);
  }

  @Override
  public String type() {
    return "norm";
  }

  /** Returns the components in the norm. Outside a problem, none stands for all. */
  public int[] indices() {
    return chosen();
  }

  /** Returns the limit on the norm. */
  public double limit() {
    return limit;
  }

  /** Returns the allowed probability of exceeding the limit at each step. */
  public double risk() {
    return risk;
  }

  /** Returns the assumption on the noise. */
  public TailBound bound() {
    return bound;
  }

  @Override
  Norm resolve(String key, int size, int horizon) {
    Checks.finite(key + ".limit", limit);
    if (limit <= 0) {
      throw Checks.fault(key + ".limit", Text.given(limit), "a positive number");
    }
    Checks.risk(key + ".risk", risk);
    return new Norm(scope.resolve(key, size, horizon), limit, risk, bound);
  }

  /** With an auxiliary t at each step: ‖m‖ ≤ t, and t + radius × spread ≤ limit. */
  @Override
  void lower(Lowering out) {
    int[] indices = chosen();
    int d = indices.length;
    Mat rows = out.components(indices);
    double radius = bound.radius(risk, d);
    // ‖m‖ ≤ t is [[t I, m], [m', t]] ⪰ 0.
    List<Term> ofMean = new ArrayList<>();
    for (int i = 0; i < d; i++) {
      Mat corner = new Mat(d + 1, d + 1);
      corner.a[d][i] = -1;
      ofMean.add(Term.ofMean(Lowering.row(rows, i), corner.mirror()));
    }
    Mat minusIdentity = new Mat(d + 1, d + 1).addToDiagonal(-1);
    int order = bound == TailBound.GAUSSIAN ? d : 1;
    Mat identity = new Mat(order, order).addToDiagonal(1);
    Mat room = identity.copy().scale(limit);
    for (int k = firstStep(); k <= lastStep(); k++) {
      Auxiliary t = new Auxiliary(0, limit);
      Mat nominal = new Mat(d + 1, d + 1);
      for (int i = 0; i < d; i++) {
        nominal.a[d][i] = out.nominal(k)[indices[i]];
      }
      List<Term> terms = new ArrayList<>(ofMean);
      terms.add(Term.of(t, minusIdentity));
      out.add(
          Limit.onMean(
              out.place(Limit.DEFINITION, k), false, terms, nominal.mirror(), units(d + 1)));
      Tangent tangent = new Tangent(radius, limit / (2 * radius), true, null);
      out.add(
          Limit.chance(
              out.place(0, k), rows, tangent, List.of(Term.of(t, identity)), room, units(order)));
    }
  }

  private double[] units(int order) {
    double[] unit = new double[order];
    Arrays.fill(unit, limit);
    return unit;
  }

  @Override
  ConstraintReport check(Trajectory path) {
    int[] indices = chosen();
    double radius = bound.radius(risk, indices.length);
    double[] margins = new double[stepCount()];
    double[] risks = new double[stepCount()];
    double least = Double.POSITIVE_INFINITY;
    for (int k = firstStep(), at = 0; k <= lastStep(); k++, at++) {
      double square = 0;
      for (int index : indices) {
        square += Math.pow(path.mean(variable())[k][index], 2);
      }
      Mat block = Mat.of(path.block(variable(), k, indices));
      double variance =
          bound == TailBound.GAUSSIAN ? Eigen.valuesOf(block).largest() : block.trace();
      double spread = Math.sqrt(Math.max(0, variance));
      double room = limit - Math.sqrt(square);
      margins[at] = room - radius * spread;
      risks[at] = bound.riskBeyond(Moments.deviations(room, spread), indices.length);
      least = Math.min(least, margins[at]);
    }
    return new ConstraintReport(
        this, margins, risks, Arrays.stream(risks).max().orElseThrow(), -least / limit);
  }

  @Override
  String describe(List<String> names, int face) {
    return "‖"
        + Text.components(chosen(), names)
        + "‖ ≤ "
        + Text.given(limit)
        + " at risk "
        + Text.given(risk);
  }
}
