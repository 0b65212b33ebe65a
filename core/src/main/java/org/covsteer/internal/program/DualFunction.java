package org.covsteer.internal.program;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;

/**
 * The Lagrangian dual function: the least value, over all policies, of
 *
 * <pre>
 * cost + Σ tr(Λ (left side − bound))
 * </pre>
 *
 * It takes only the limits' multipliers from an engine, and solves the rest as two regulator
 * problems. So it is a lower bound on the cost however inexact those multipliers are.
 */
public final class DualFunction {
  /** The allowance for rounding, relative to the terms that were added. */
  private static final double ROUNDING = 1e-15;

  private final Model model;
  private final MeanRegulator mean;

  /** The regulator that minimised the Lagrangian's covariance part in the last call. */
  public final Riccati riccati;

  private MeanPath path;

  public DualFunction(Model model, MeanRegulator mean, Monitor monitor) {
    this.model = model;
    this.mean = mean;
    riccati = new Riccati(model, monitor);
    path = new MeanPath(new double[0][], new double[0][]);
  }

  /** The mean that minimised the Lagrangian in the last call. */
  public MeanPath path() {
    return path;
  }

  /** A lower bound on the cost of any policy that meets the limits. */
  public double bound(List<Limit> limits) {
    // Where the relaxation is not tight, some S[k] is singular at the optimum. Shrinking the
    // multipliers by a share θ adds θR to it, and loses at most that share of the bound.
    for (double shrink : new double[] {0, 1e-11, 1e-9, 3e-8, 1e-4, 1}) {
      double bound = value(limits, 1 - shrink, 1, 1);
      if (!Double.isNaN(bound)) {
        return bound;
      }
    }
    return Double.NEGATIVE_INFINITY;
  }

  /**
   * The function at {@code scale} times the multipliers, with the two parts of the cost weighted.
   * It is NaN where it is unbounded below.
   */
  public double value(List<Limit> limits, double scale, double meanWeight, double spreadWeight) {
    if (!limits.stream().allMatch(DualFunction::hasValidSign)) {
      return Double.NaN;
    }
    double value = spreadWeight * covariancePart(limits, scale / spreadWeight);
    double magnitude = spreadWeight * riccati.magnitude();
    if (Double.isNaN(value)) {
      return value;
    }
    path = cheapestMean(limits, scale / meanWeight);
    value += meanWeight * mean.cost(path);
    Map<Auxiliary, Double> prices = new LinkedHashMap<>();
    for (Limit limit : limits) {
      double constant =
          limit.multiplier.trace() * limit.offset() - limit.multiplier.dot(limit.bound);
      double sum = constant;
      magnitude += scale * Math.abs(constant);
      for (Term term : limit.terms) {
        double price = limit.multiplier.dot(term.matrix());
        double[] g = term.g();
        if (g != null) {
          double part = price * Vectors.dot(g, path.at(limit), g.length);
          sum += part;
          magnitude += scale * Math.abs(part);
        } else if (term.auxiliary() != null) {
          prices.merge(term.auxiliary(), price, Double::sum);
        }
      }
      value += scale * sum;
    }
    for (Map.Entry<Auxiliary, Double> price : prices.entrySet()) {
      // A slack, which has a cost, is zero where the limits are met. Another is at most its size.
      if (price.getKey().cost == 0) {
        value += scale * Math.min(0, price.getValue()) * price.getKey().size;
      }
    }
    return value - ROUNDING * magnitude;
  }

  /** Whether Λ ⪰ 0 up to rounding, as an inequality needs. */
  private static boolean hasValidSign(Limit limit) {
    if (limit.equality || limit.order() == 1) {
      return limit.equality || limit.multiplier.a[0][0] >= 0;
    }
    Mat raised = limit.multiplier.copy();
    for (int i = 0; i < raised.rows; i++) {
      raised.a[i][i] += 1e-13 * raised.rows * raised.a[i][i] + Double.MIN_NORMAL;
    }
    return Cholesky.factor(raised);
  }

  private double covariancePart(List<Limit> limits, double scale) {
    Mat[] q = model.q().clone();
    Mat[] r = model.r().clone();
    boolean[][] copied = new boolean[2][q.length];
    int size = Math.max(model.n(), model.p());
    Mat work = model.matrix(size, size);
    for (Limit limit : limits) {
      if (limit.hasCovariance()) {
        int k = limit.step();
        Mat[] weights = limit.place.onInput() ? r : q;
        boolean[] own = copied[limit.place.onInput() ? 1 : 0];
        weights[k] = own[k] ? weights[k] : weights[k].copy();
        own[k] = true;
        // Q += weight C'ΛC
        Mat c = limit.directions;
        if (limit.order() == 1) {
          work.sum(limit.multiplier.a[0][0], c, 0, c);
        } else {
          work.mul(limit.multiplier, c);
        }
        weights[k].addMulT(scale * limit.weight(), c, work).mirror();
      }
    }
    return riccati.sweep(q, r);
  }

  private MeanPath cheapestMean(List<Limit> limits, double scale) {
    double[][] onState = new double[model.horizon() + 1][model.n()];
    double[][] onInput = new double[model.horizon()][model.p()];
    for (Limit limit : limits) {
      for (Term term : limit.terms) {
        double[] g = term.g();
        if (g != null) {
          double[] sum = (limit.place.onInput() ? onInput : onState)[limit.step()];
          Vectors.add(sum, scale * limit.multiplier.dot(term.matrix()), g, g.length);
        }
      }
    }
    return mean.path(mean.feedforward(onState, onInput));
  }
}
