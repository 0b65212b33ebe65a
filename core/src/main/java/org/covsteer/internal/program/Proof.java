package org.covsteer.internal.program;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Checks that multipliers prove a conflict among convex limits.
 *
 * <p>In floating point the inputs never cancel exactly from the limits' weighted sum, so the dual
 * function is taken with a small weight on a unit cost. A policy that met the limits would hold it
 * to that weight times its own cost. A proof therefore covers the policies up to a certain effort,
 * which is set so high that rounding would swamp the replay of any other.
 */
public final class Proof {
  /** That effort, for the means' squares and the covariances, each over its natural size. */
  private static final double MEAN_REACH = 1e14;

  private static final double COVARIANCE_REACH = 1e10;

  /** It is also this many times a plain regulator's, and what moving the weakest limit takes. */
  private static final double WEAK_REACH = 1e6;

  /** A limit that pulls with less than this share of the most is first left out. */
  private static final double MINOR = 1e-5;

  /**
   * Multipliers under which the limits' weighted excess is at least {@code excess} > 0.
   *
   * @param limits those with the multipliers
   */
  public record Certificate(List<Limit> limits, double excess) {}

  private final Model model;
  private final Monitor monitor;
  private final MeanRegulator regulator;
  private final DualFunction dual;
  private final double meanCost;
  private final double covarianceCost;

  /**
   * @param model one with the unit cost
   * @param covarianceCost that of the covariances under its regulator
   */
  public Proof(Model model, MeanRegulator regulator, double covarianceCost, Monitor monitor) {
    this.model = model;
    this.regulator = regulator;
    this.covarianceCost = covarianceCost;
    this.monitor = monitor;
    dual = new DualFunction(model, regulator, monitor);
    meanCost = regulator.cost(regulator.path());
  }

  /**
   * Returns a certificate, or null if the limits' multipliers prove nothing.
   *
   * @param expected about the excess that they should prove
   * @param reach how far the scaled mean may have to go
   */
  public @Nullable Certificate check(List<Limit> limits, double expected, double reach) {
    if (!(expected > 0)) {
      return null;
    }
    for (int attempt = 0; attempt < 4; attempt++) {
      if (attempt == 2) {
        firm(support(limits, MINOR), expected);
      }
      // The multipliers that should be zero, and are only small, can spoil a proof.
      List<Limit> kept = attempt % 2 == 0 ? support(limits, MINOR) : limits;
      double excess = excess(kept, expected, reach);
      if (excess > expected / 2) {
        return new Certificate(kept, excess);
      }
    }
    return null;
  }

  /** The limits that pull with at least this share of the most, with both sides of an equality. */
  public static List<Limit> support(List<Limit> limits, double share) {
    double least = share * limits.stream().mapToDouble(Limit::pull).max().orElse(0);
    Set<Limit.Place> places = new HashSet<>();
    limits.stream().filter(limit -> limit.pull() >= least).forEach(l -> places.add(l.place));
    return limits.stream().filter(limit -> places.contains(limit.place)).toList();
  }

  /**
   * Raises the multipliers of the bounds on a covariance, at the price of a tenth of the excess.
   * That lifts P above the exact proof's, so that no S[k] is indefinite or next to singular.
   */
  private static void firm(List<Limit> limits, double expected) {
    List<Limit> bounds =
        limits.stream().filter(limit -> limit.isOnCovarianceAlone() && limit.weight() > 0).toList();
    double rise = expected / 10 / bounds.stream().mapToInt(Limit::order).sum();
    for (Limit limit : bounds) {
      for (int i = 0; i < limit.order(); i++) {
        limit.multiplier.a[i][i] += rise / limit.unit[i];
      }
    }
  }

  private double excess(List<Limit> limits, double expected, double reach) {
    double weak = WEAK_REACH * effortToMove(limits);
    double ofMean = Math.max(MEAN_REACH, weak) * reach * reach + WEAK_REACH * meanCost;
    double ofSpread =
        Math.max(COVARIANCE_REACH, weak) * widestTarget(limits) + WEAK_REACH * covarianceCost;
    // Each part of the cost may account for a quarter of what is expected.
    return dual.value(limits, 1, expected / 4 / ofMean, expected / 4 / ofSpread);
  }

  /** The largest scaled variance that a limit asks for. */
  private static double widestTarget(List<Limit> limits) {
    double widest = 1;
    for (Limit limit : limits) {
      Mat c = limit.directions;
      for (int i = 0; (limit.equality || limit.weight() < 0) && i < c.rows; i++) {
        widest = Math.max(widest, limit.unit[i] / Vectors.dot(c.a[i], c.a[i], c.cols));
      }
    }
    return widest;
  }

  /**
   * The most effort that it takes to move a limit on the state by its natural size, among those
   * that the input reaches at all. In a chain of integrators with a short step it is vast.
   */
  private double effortToMove(List<Limit> limits) {
    int n = model.n();
    Mat gramian = model.matrix(n, n);
    Mat turned = model.matrix(Math.max(n, model.p()), n);
    Mat work = model.matrix(n, n);
    Neighbours neighbours = new Neighbours(limits);
    double effort = 0;
    for (int k = 0; k < model.horizon(); k++) {
      monitor.poll();
      gramian.congruence(turned.transpose(regulator.riccati.closedLoop[k]), gramian, work);
      gramian.addMul(1, model.b()[k], turned.transpose(model.b()[k]));
      for (Limit limit : neighbours.onState(k + 1)) {
        for (int i = 0; i < limit.directions.rows; i++) {
          effort = Math.max(effort, effortAlong(limit.directions.a[i], gramian));
        }
        for (Term term : limit.terms) {
          effort = term.g() == null ? effort : Math.max(effort, effortAlong(term.g(), gramian));
        }
      }
    }
    return effort;
  }

  private static double effortAlong(double[] h, Mat gramian) {
    double possible = 0;
    for (int i = 0; i < gramian.rows; i++) {
      possible += h[i] * h[i] * gramian.a[i][i];
    }
    double moved = gramian.quadratic(h);
    return moved > 1e-13 * possible ? Vectors.dot(h, h, gramian.rows) / moved : 0;
  }
}
