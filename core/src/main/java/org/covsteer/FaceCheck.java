package org.covsteer;

import java.util.Arrays;

/** Tests the half-spaces of a {@link Polytope} on a replayed policy. */
final class FaceCheck {
  /** A joint risk is summed with each face moved out by this share of its scale, for rounding. */
  private static final double SLACK = 1e-9;

  private static final double FAR = 1e3;

  private final Polytope polytope;
  private final Trajectory path;
  private final double quantile;
  private final double[] margins;
  private final double[] risks;
  private double violation = Double.NEGATIVE_INFINITY;

  /**
   * The sum of the risks that a joint risk must cover, which is more where there is a reference.
   */
  private double spent;

  /**
   * @param points for each face, the standard deviation at its reference, or zero
   */
  FaceCheck(Polytope polytope, double[][] a, double[] b, double[] points, Trajectory path) {
    this.polytope = polytope;
    this.path = path;
    quantile = polytope.bound().quantile(polytope.risk());
    margins = new double[polytope.stepCount()];
    risks = new double[margins.length];
    Arrays.fill(margins, Double.POSITIVE_INFINITY);
    for (int face = 0; face < b.length; face++) {
      check(a[face], b[face], points[face]);
    }
  }

  /**
   * The scale of a face is the sum of its three terms' sizes. But the mean's and the limit's count
   * for no more than the way that the mean travels, or than {@link #FAR} standard deviations, so
   * that neither a far origin nor a long journey loosens the test.
   */
  private void check(double[] a, double b, double point) {
    Variable variable = polytope.variable();
    double[][] means = path.mean(variable);
    double travel = 0;
    double widest = 0;
    for (int k = 0; k < means.length; k++) {
      travel = Math.max(travel, Math.abs(Moments.linear(means[k], a) - b));
      widest = Math.max(widest, path.deviation(variable, k, a));
    }
    travel = widest > 0 ? Math.min(travel, FAR * widest) : travel;
    double rounding = Trajectory.ROUNDING_SHARE * (path.size(variable, a) + Math.abs(b));
    for (int k = polytope.firstStep(), at = 0; at < margins.length; k++, at++) {
      double mean = Moments.linear(means[k], a);
      double deviation = path.deviation(variable, k, a);
      double enforced = point > 0 ? (deviation * deviation / point + point) / 2 : deviation;
      double scale =
          quantile * deviation + Math.min(Math.abs(b) + Math.abs(mean), travel) + rounding;
      double room = b - mean;
      margins[at] = Math.min(margins[at], room - quantile * deviation);
      violation = Math.max(violation, ConstraintReport.relative(quantile * enforced - room, scale));
      double risk = risk(room + (deviation < SLACK * scale ? SLACK * scale : 0), deviation);
      risks[at] = polytope.isJoint() ? risks[at] + risk : Math.max(risks[at], risk);
      if (polytope.isJoint()) {
        spent += risk(room + SLACK * scale, enforced);
      }
    }
  }

  private double risk(double room, double deviation) {
    return polytope.bound().risk(Moments.deviations(room, deviation));
  }

  ConstraintReport report() {
    if (!polytope.isJoint()) {
      double largest = Arrays.stream(risks).max().orElseThrow();
      return new ConstraintReport(polytope, margins, risks, largest, violation);
    }
    // The sharing leaves a little of the budget to faces that do not need it.
    double over = spent / polytope.risk() - 1;
    double worst = Math.max(violation, over > 0 ? over : over / 100);
    return new ConstraintReport(polytope, margins, risks, Arrays.stream(risks).sum(), worst);
  }
}
