package org.covsteer.internal.newton;

import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Riccati;

/**
 * The dual function of the terminal condition C Σ[N] C' = Σf, or ⪯ Σf, at one multiplier:
 *
 * <pre>
 * g(Λ) = tr(P[0]Σi) + Σ tr(P[k+1]W[k]) − tr(ΛΣf)   with P[N] = Qf + C'ΛC
 * ∇g = C Σ[N] C' − Σf
 * </pre>
 *
 * C is scaled so that Σf has a unit diagonal.
 */
final class TerminalDual {
  final Riccati riccati;
  final int order;
  final Mat ct;
  final Mat target;

  /** Λ, g(Λ), and after {@link #differentiate} the covariances and ∇g. */
  final Mat multiplier;

  double value;
  final Mat[] covariance;
  final Mat gradient;

  private final Model model;
  private final Limit limit;
  private final Mat c;
  private final Mat[] q;
  private final Mat work;

  TerminalDual(Model model, Limit limit, Riccati riccati) {
    this.model = model;
    this.limit = limit;
    this.riccati = riccati;
    int n = model.n();
    order = limit.order();
    c = limit.directions.copy();
    target = limit.bound.copy();
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < n; j++) {
        c.a[i][j] /= Math.sqrt(limit.unit[i]);
      }
    }
    divideByUnits(target);
    ct = c.transposed();
    multiplier = model.matrix(order, order);
    gradient = model.matrix(order, order);
    covariance = Riccati.matrices(model, model.horizon() + 1, n, n);
    q = model.q().clone();
    q[model.horizon()] = model.matrix(n, n);
    work = model.matrix(n, n);
  }

  private void divideByUnits(Mat x) {
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        x.a[i][j] /= Math.sqrt(limit.unit[i]) * Math.sqrt(limit.unit[j]);
      }
    }
  }

  /** Takes Λ from the limit. */
  void load() {
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        multiplier.a[i][j] =
            limit.multiplier.a[i][j] * Math.sqrt(limit.unit[i]) * Math.sqrt(limit.unit[j]);
      }
    }
  }

  /** Stores Λ in the limit. */
  void publish() {
    divideByUnits(limit.multiplier.set(multiplier));
  }

  /** Computes g at the multiplier. It is NaN outside g's domain. */
  double evaluate() {
    int last = model.horizon();
    q[last].congruence(c, multiplier, work).add(1, model.q()[last]).mirror();
    value = riccati.sweep(q, model.r()) - multiplier.dot(target);
    return value;
  }

  /** The size of the rounding error in g. */
  double rounding() {
    return 1e-14 * (riccati.magnitude() + Math.abs(multiplier.dot(target)));
  }

  /** Computes the covariances and ∇g. */
  void differentiate() {
    riccati.propagate(covariance);
    gradient.congruence(ct, covariance[model.horizon()], work).add(-1, target).mirror();
  }

  /** The cost of the covariances under the regulator. */
  double cost() {
    return value - multiplier.dot(gradient);
  }
}
