package org.covsteer.bench.campaign;

import static org.covsteer.bench.campaign.Dense.plus;
import static org.covsteer.bench.campaign.Dense.times;
import static org.covsteer.bench.campaign.Dense.transpose;

import java.util.Arrays;
import org.covsteer.Policy;
import org.covsteer.Problem;

/**
 * A value that tr(L Σ[step] L') reaches under every policy, however costly.
 *
 * <p>An input can cancel only the part of LAx that lies in the range of LB. So, going back a step,
 * L becomes LA less its projection on that range, and the step's noise adds ‖LD‖². Stopping early
 * leaves out terms that are not negative, so the sum stays a lower bound.
 */
final class VarianceFloor {
  /** A squared singular value of LB below this share of ‖L‖²‖B‖² is the rounding of a zero. */
  private static final double ZERO = 1e-15;

  /** One between ZERO and this leaves the rank in doubt, and stops the recursion. */
  private static final double CLEAR = 1e-6;

  final double value;

  /** The given policy, with the gains that attain the floor on the steps that were gone back. */
  final Policy policy;

  VarianceFloor(Problem problem, Policy base, double[][] rows, int step, int depth) {
    double[][][] gains = Steps.matrices(problem.horizon(), base::gain);
    double[][] l = rows;
    double sum = 0;
    int k = step;
    while (k > 0 && step - k < depth) {
      sum += Dense.trace(Dense.gram(times(l, problem.d(k - 1))));
      double[][] b = problem.b(k - 1);
      double[][] lb = times(l, b);
      double[][] normal = Dense.gram(transpose(lb));
      double size = Dense.dot(l, l) * Dense.dot(b, b);
      if (Dense.dot(l, l) < CLEAR * Dense.dot(rows, rows)
          || Arrays.stream(Dense.eigenvalues(normal))
              .anyMatch(s -> s > ZERO * size && s < CLEAR * size)) {
        break;
      }
      k--;
      double[][] la = times(l, problem.a(k));
      double[][] inverse = Dense.function(normal, s -> s > ZERO * size ? 1 / s : 0);
      gains[k] = times(-1, times(times(inverse, transpose(lb)), la));
      l = plus(la, 1, times(lb, gains[k]));
    }
    value = sum + (k == 0 ? Dense.trace(Dense.sandwich(l, problem.initialCovariance())) : 0);
    policy = Regulator.withGains(base, gains);
  }

  /** A standard deviation that a'x[step] reaches under every policy. */
  static double deviation(Problem problem, Policy base, double[] a, int step) {
    VarianceFloor floor = new VarianceFloor(problem, base, new double[][] {a}, step, step);
    return Math.sqrt(Math.max(0, floor.value));
  }
}
