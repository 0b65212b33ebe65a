package org.covsteer.internal.ipm;

import java.util.Arrays;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.RowBasis;
import org.covsteer.internal.linalg.Vectors;
import org.covsteer.internal.program.Feedback;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Monitor;
import org.covsteer.internal.program.NumericalFailure;
import org.covsteer.internal.program.Riccati;

/**
 * The covariances at which the interior-point method starts, and the coordinates that make them I.
 *
 * <p>They are those of a regulator with noise on every input, so they meet the dynamics, and they
 * fill the whole subspace that any policy can reach. Each Σ[k] is restricted to that subspace,
 * which gives X[k] an interior even where the start is known or the noise has few channels.
 */
public final class Start {
  /** A direction whose spread is this small beside what could have been in it counts as empty. */
  private static final double EMPTY = 1e-8;

  /** A direction this thin at the optimum keeps the regulator's gain. */
  private static final double THIN = 1e-7;

  /** R'[k], with X[k] = R R'. Its rows are the stage's coordinates; its columns, x and then u. */
  final Mat[] basis;

  /** F'[k] in those coordinates. */
  final Mat[] transition;

  /** The transposed factor of the noise that enters Σ[k], or of Σi. */
  final Mat[] inflow;

  final int[] rank;

  /** For each step, states that determine the others within the subspace. */
  private final int[][] independent;

  private final Model model;
  private final Mat[] gains;
  private double cost;

  /**
   * @param regulator after a sweep. Its gains must not change while this start is in use
   * @param noise γ, for input noise of covariance γS⁻¹
   */
  public Start(Model model, Riccati regulator, double noise, Monitor monitor) {
    this.model = model;
    gains = regulator.gain;
    int last = model.horizon();
    int n = model.n();
    int p = model.p();
    basis = new Mat[last + 1];
    transition = new Mat[last];
    inflow = new Mat[last + 1];
    rank = new int[last + 1];
    independent = new int[last + 1][];
    int channels = Math.max(n, Arrays.stream(model.noise()).mapToInt(d -> d.rows).max().orElse(0));
    RowBasis rows = new RowBasis(n, n + p + channels);
    Mat image = new Mat(n, n + p + channels);
    Mat imageT = new Mat(n + p + channels, n);
    Mat work = new Mat(n + p, n + p);
    double level = Math.sqrt(noise);
    double[] negligible = new double[n];
    image.transpose(model.startFactor());
    Arrays.setAll(negligible, i -> EMPTY * Math.sqrt(model.startCovariance().a[i][i]));
    for (int k = 0; ; k++) {
      monitor.poll();
      int r = rows.factor(image, negligible);
      rank[k] = r;
      independent[k] = Arrays.copyOf(rows.pivots, r);
      Mat both = imageT.transpose(rows.o);
      int earlier = k == 0 ? 0 : basis[k - 1].rows;
      inflow[k] = both.band(earlier, both.rows).copy();
      if (k > 0) {
        transition[k - 1] = both.corner(earlier, r).copy();
      }
      Mat spread = rows.l.transposed();
      cost += work.mul(spread, model.q()[k]).dot(spread);
      basis[k] =
          new Mat(k == last ? r : r + p, n + p).set(spread).shape(k == last ? r : r + p, n + p);
      if (k == last) {
        break;
      }
      // R = [[L, 0], [K L, level T]] with T T' = S⁻¹
      Mat input = new Mat(p, r + p).mul(gains[k], rows.l).shape(p, r + p);
      for (int i = 0; i < p; i++) {
        for (int j = 0; j < p; j++) {
          input.a[i][r + j] = level * regulator.inverseRoot[k].a[i][j];
        }
        for (int j = 0; j < r + p; j++) {
          basis[k].a[j][n + i] = input.a[i][j];
        }
      }
      cost += work.mul(model.r()[k], input).dot(input);
      propagate(k, rows.l, input, image, negligible);
    }
    if (!Double.isFinite(cost)) {
      throw new NumericalFailure("the covariances overflowed");
    }
  }

  /**
   * A γ for a cold start: noise that costs several times what the regulator does, and visibly moves
   * the state. With less, the first steps cannot change the gains by much.
   */
  public static double wideNoise(Model model, Riccati regulator, double regulatorCost) {
    double reach = 0;
    Mat moved = new Mat(model.n(), model.p());
    for (int k = 0; k < model.horizon(); k++) {
      reach += moved.mul(model.b()[k], regulator.inverseRoot[k]).dot(moved);
    }
    double byCost = Math.abs(regulatorCost) / (model.horizon() * model.p());
    return 10 * Math.max(byCost, 1 / Math.max(reach, 1e-6));
  }

  /** image = [A L + B (input), D], and for each of its rows the size below which it is rounding. */
  private void propagate(int k, Mat l, Mat input, Mat image, double[] negligible) {
    int n = model.n();
    Mat a = model.a()[k];
    Mat b = model.b()[k];
    Mat noise = model.noise()[k];
    double[] ofState = new double[n];
    double[] ofInput = new double[input.rows];
    Arrays.setAll(ofState, j -> Vectors.dot(l.a[j], l.a[j], l.cols));
    Arrays.setAll(ofInput, j -> Vectors.dot(input.a[j], input.a[j], input.cols));
    image.mul(a, l).shape(n, input.cols);
    for (int i = 0; i < n; i++) {
      Arrays.fill(image.a[i], l.cols, input.cols, 0);
    }
    image.addMul(1, b, input).shape(n, input.cols + noise.rows);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < noise.rows; j++) {
        image.a[i][input.cols + j] = noise.a[j][i];
      }
      double possible = model.w()[k].a[i][i];
      for (int j = 0; j < n; j++) {
        possible += a.a[i][j] * a.a[i][j] * ofState[j];
      }
      for (int j = 0; j < input.rows; j++) {
        possible += b.a[i][j] * b.a[i][j] * ofInput[j];
      }
      negligible[i] = EMPTY * Math.sqrt(possible) + 1e-30;
    }
  }

  /** The cost of the starting covariances. */
  public double cost() {
    return cost;
  }

  /** A limit's C in its stage's coordinates. */
  Mat directions(Limit limit) {
    Mat given = limit.directions;
    Mat rt = basis[limit.step()];
    int offset = limit.place.onInput() ? model.n() : 0;
    Mat result = new Mat(given.rows, rt.rows);
    for (int d = 0; d < given.rows; d++) {
      for (int i = 0; i < given.cols; i++) {
        double entry = given.a[d][i];
        for (int j = 0; entry != 0 && j < rt.rows; j++) {
          result.a[d][j] += entry * rt.a[j][offset + i];
        }
      }
    }
    return result;
  }

  /** The trace of a limit's C V C' at the start. */
  public double variance(Limit limit) {
    Mat directions = directions(limit);
    return directions.dot(directions);
  }

  /** R' blkdiag(Q, R) R */
  Mat weights(int k) {
    int n = model.n();
    int size = n + model.p();
    Mat both = new Mat(size, size).set(model.q()[k]).shape(size, size);
    for (int i = n; i < size && k < model.horizon(); i++) {
      System.arraycopy(model.r()[k].a[i - n], 0, both.a[i], n, size - n);
    }
    Mat r = basis[k].transposed();
    return new Mat(r.cols, r.cols).congruence(r, both, new Mat(size, size));
  }

  /** K = UΣ⁻¹ and Y − UΣ⁻¹U', from X[k] = R V R' for each step's R' and V. */
  Feedback feedback(Mat[] bases, Mat[] points) {
    int n = model.n();
    int p = model.p();
    Mat[] result = new Mat[model.horizon()];
    Mat[] noise = new Mat[result.length];
    Mat upper = new Mat(n + p, n + p);
    Mat factorT = new Mat(n + p, n + p);
    Mat factor = new Mat(n + p, n + p);
    Mat ofState = factor.band(0, n);
    Mat ofInput = factor.band(n, n + p);
    Mat excess = new Mat(p, n + p);
    Mat work = new Mat(n + p, n + p);
    RowBasis rows = new RowBasis(n, n);
    double[] negligible = new double[n];
    for (int k = 0; k < result.length; k++) {
      // X = L L' with L = [[Lx, 0], [Lu, Ln]]
      int r = rank[k];
      Cholesky.factor(upper.set(points[k]));
      factor.transpose(factorT.mul(upper, bases[k]));
      Mat extra = new Mat(p, p);
      for (int i = 0; i < p; i++) {
        System.arraycopy(ofInput.a[i], r, extra.a[i], 0, p);
      }
      noise[k] = new Mat(p, p).mul(extra, work.transpose(extra));
      // K = K₀ + (Lu − K₀Lx) Lx⁺, which is the regulator's K₀ where Σ has no spread
      Arrays.fill(negligible, Double.POSITIVE_INFINITY);
      for (int i : independent[k]) {
        negligible[i] = THIN * Math.sqrt(Vectors.dot(ofState.a[i], ofState.a[i], r));
      }
      int thick = rows.factor(ofState.shape(n, r), negligible);
      excess.set(ofInput.shape(p, r)).addMul(-1, gains[k], ofState);
      Mat along = factorT.mul(excess, work.transpose(rows.o));
      result[k] = gains[k].copy();
      for (int i = 0; i < p; i++) {
        for (int j = thick - 1; j >= 0; j--) {
          double[] pivot = rows.l.a[rows.pivots[j]];
          double entry = along.a[i][j] / pivot[j];
          result[k].a[i][rows.pivots[j]] += entry;
          Vectors.add(along.a[i], -entry, pivot, j);
        }
      }
    }
    return new Feedback(result, noise);
  }
}
