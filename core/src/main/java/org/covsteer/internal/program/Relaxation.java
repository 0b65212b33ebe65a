package org.covsteer.internal.program;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.covsteer.internal.linalg.Vectors;

/**
 * Convex limits that every policy meets which meets the exact chance constraints. A lower bound or
 * a proof of infeasibility for them holds for the exact problem too.
 */
public final class Relaxation {
  private Relaxation() {}

  /** Each adaptive limit with its standard deviation at its floor, so on the mean alone. */
  public static List<Limit> onMean(List<Limit> limits) {
    return limits.stream().map(limit -> relax(limit, Double.POSITIVE_INFINITY)).toList();
  }

  /**
   * The same, but where σ is known to lie between two values, with the chord of √V between them.
   */
  public static List<Limit> byChords(List<Limit> limits) {
    Neighbours neighbours = new Neighbours(limits);
    List<Limit> result = new ArrayList<>();
    for (Limit limit : limits) {
      result.add(relax(limit, limit.isAdaptive() ? ceiling(limit, neighbours.of(limit)) : 0));
    }
    return result;
  }

  /** Moves each following tangent to a standard deviation, but keeps it within what can be. */
  public static void placeTangents(List<Limit> limits, ToDoubleFunction<Limit> deviation) {
    Neighbours neighbours = new Neighbours(limits);
    for (Limit limit : limits) {
      Tangent tangent = limit.tangent;
      if (tangent != null && tangent.follows) {
        double ceiling = ceiling(limit, neighbours.of(limit));
        double point = Math.min(deviation.applyAsDouble(limit), 0.7 * ceiling);
        tangent.point = Math.max(point, Math.max(tangent.floor, 1e-6 * limit.unit[0]));
      }
    }
  }

  private static Limit relax(Limit limit, double ceiling) {
    Tangent tangent = limit.tangent;
    if (tangent == null || !limit.isAdaptive()) {
      return limit;
    }
    double quantile = tangent.leastQuantile();
    if (!tangent.follows) {
      return limit.withLine(quantile / (2 * tangent.point), quantile * tangent.point / 2);
    }
    double floor = tangent.floor;
    if (ceiling == Double.POSITIVE_INFINITY) {
      return limit.withLine(0, quantile * floor);
    }
    // √V ≥ (V + floor ceiling) / (floor + ceiling). A higher ceiling is a true one too.
    double top = Math.max(ceiling, Math.max(floor, 1e-4 * limit.unit[0]));
    return limit.withLine(quantile / (floor + top), quantile * floor * top / (floor + top));
  }

  /** A standard deviation that the limits of the same step and variable do not let it exceed. */
  private static double ceiling(Limit limit, List<Limit> others) {
    double quantile = limit.tangent == null ? 0 : limit.tangent.leastQuantile();
    double bound = limit.bound.a[0][0];
    double[] g = limit.normal();
    if (g == null) {
      return bound / quantile;
    }
    double ceiling = Double.POSITIVE_INFINITY;
    double[] free = g.clone();
    double known = 0;
    for (Limit other : others) {
      double[] h = other.normal();
      if (other.terms.isEmpty() && other.weight() > 0) {
        ceiling = Math.min(ceiling, underCovarianceBound(g, other));
      } else if (h != null && other.equality) {
        // A waypoint fixes one component of the mean.
        double share = Vectors.dot(free, h, h.length) / Vectors.dot(h, h, h.length);
        known += share * other.bound.a[0][0];
        Vectors.add(free, -share, h, h.length);
      } else {
        // An opposite face leaves the two quantiles only the width between the faces.
        double c = Neighbours.opposition(limit, other);
        if (c > 0) {
          double both = quantile + (other.tangent == null ? 0 : other.tangent.leastQuantile());
          ceiling = Math.min(ceiling, (bound + other.bound.a[0][0] / c) / both);
        }
      }
    }
    if (Vectors.maxAbs(free, g.length) <= 1e-14 * Vectors.maxAbs(g, g.length)) {
      ceiling = Math.min(ceiling, (bound - known) / quantile);
    }
    return Double.isNaN(ceiling) ? Double.POSITIVE_INFINITY : ceiling;
  }

  /** √(g'Σg) at most, if the bound's components cover those of g. */
  private static double underCovarianceBound(double[] g, Limit bound) {
    double[] free = g.clone();
    double[] shares = new double[bound.order()];
    for (int i = 0; i < shares.length; i++) {
      double[] c = bound.directions.a[i];
      shares[i] = Vectors.dot(g, c, g.length) / Vectors.dot(c, c, g.length);
      Vectors.add(free, -shares[i], c, g.length);
    }
    return Vectors.maxAbs(free, g.length) <= 1e-14 * Vectors.maxAbs(g, g.length)
        ? Math.sqrt(Math.max(0, bound.bound.quadratic(shares)))
        : Double.POSITIVE_INFINITY;
  }
}
