package org.covsteer.internal.program;

import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The linear-quadratic problem of the mean, with its square completed:
 *
 * <pre>
 * v[k] = K[k] μ[k] + f[k] + T[k] w[k]   gives   cost = constant + Σ ‖w[k]‖²
 * </pre>
 *
 * The cost here also has the squares of the mean's equality conditions. They vanish where those
 * hold, and they make the closed loop stable where Q alone would not.
 */
public final class MeanRegulator {
  public final Riccati riccati;

  /** f[k] */
  public final double[][] feedforward;

  private final Model model;
  private final List<Limit> equalities;

  /** The gradient of those squares at μ = 0. */
  private final double[][] pull;

  public MeanRegulator(Model model, List<Limit> limits, Monitor monitor) {
    this.model = model;
    equalities = limits.stream().filter(l -> l.equality && !l.hasCovariance()).toList();
    pull = new double[model.horizon() + 1][model.n()];
    Mat[] q = model.q().clone();
    boolean[] copied = new boolean[q.length];
    for (Limit limit : equalities) {
      int k = limit.step();
      q[k] = copied[k] ? q[k] : q[k].copy();
      copied[k] = true;
      double[] g = unitNormal(limit);
      for (int i = 0; i < g.length; i++) {
        if (g[i] != 0) {
          Vectors.add(q[k].a[i], g[i], g, g.length);
        }
      }
      Vectors.add(pull[k], -2 * limit.bound.a[0][0] / limit.unit[0], g, g.length);
    }
    riccati = new Riccati(model, monitor, true);
    if (Double.isNaN(riccati.sweep(q, model.r()))) {
      throw new NumericalFailure("the regulator of the mean overflowed");
    }
    feedforward = feedforward(new double[pull.length][model.n()], null);
  }

  private double[] unitNormal(Limit limit) {
    double[] normal = new double[model.n()];
    for (Term term : limit.terms) {
      double[] g = term.g();
      if (g != null) {
        Vectors.add(normal, term.matrix().a[0][0] / limit.unit[0], g, g.length);
      }
    }
    return normal;
  }

  /** The f[k] that minimise the cost plus Σ onState[k]'μ[k] + onInput[k]'v[k]. */
  double[][] feedforward(double[][] onState, double @Nullable [][] onInput) {
    int n = model.n();
    int p = model.p();
    int last = model.horizon();
    double[][] result = new double[last][p];
    // The cost to go is μ'Pμ + s'μ + constant.
    double[] s = Vectors.padded(n);
    double[] ahead = Vectors.padded(n);
    double[] force = Vectors.padded(p);
    double[] half = Vectors.padded(p);
    Vectors.add(s, 1, onState[last], n);
    Vectors.add(s, 1, pull[last], n);
    for (int k = last - 1; k >= 0; k--) {
      System.arraycopy(s, 0, ahead, 0, n);
      riccati.value[k + 1].addTransposedTimes(ahead, 2, model.c()[k]);
      Arrays.fill(force, 0);
      Arrays.fill(half, 0);
      Arrays.fill(s, 0);
      if (onInput != null) {
        System.arraycopy(onInput[k], 0, force, 0, p);
        riccati.gain[k].addTransposedTimes(s, 1, force);
      }
      // f = −S⁻¹(onInput + B'(2Pc + s)) / 2
      model.b()[k].addTransposedTimes(force, 1, ahead);
      riccati.inverseRoot[k].addTransposedTimes(half, 1, force);
      riccati.inverseRoot[k].addTimes(result[k], -0.5, half);
      riccati.closedLoop[k].addTransposedTimes(s, 1, ahead);
      Vectors.add(s, 1, onState[k], n);
      Vectors.add(s, 1, pull[k], n);
    }
    return result;
  }

  /** The path under v[k] = K[k] μ[k] + offsets[k]. */
  public MeanPath path(double[][] offsets) {
    int last = model.horizon();
    double[][] states = new double[last + 1][];
    double[][] inputs = new double[last][];
    states[0] = model.startMean();
    for (int k = 0; k < last; k++) {
      inputs[k] = offsets[k].clone();
      riccati.gain[k].addTimes(inputs[k], 1, states[k]);
      states[k + 1] = model.c()[k].clone();
      model.a()[k].addTimes(states[k + 1], 1, states[k]);
      model.b()[k].addTimes(states[k + 1], 1, inputs[k]);
    }
    return new MeanPath(states, inputs);
  }

  /** The cheapest path. */
  public MeanPath path() {
    return path(feedforward);
  }

  /** The cost of a path, with the squares of the equality conditions. */
  public double cost(MeanPath path) {
    double sum = path.cost(model);
    for (Limit limit : equalities) {
      double miss = (limit.meanPart(path.at(limit)) - limit.bound.a[0][0]) / limit.unit[0];
      sum += miss * miss;
    }
    return sum;
  }
}
