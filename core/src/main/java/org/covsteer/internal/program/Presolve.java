package org.covsteer.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds what no input can change, before any iteration.
 *
 * <p>Going back from a limit's step, its directions C become C A, C A A, … until one meets B. The
 * noise that enters on the way cannot be fed back in time, so it is a floor under the covariance.
 * If the walk reaches step 0, the limit is a constant: it is either broken or can be dropped.
 */
public final class Presolve {
  /** A limit counts as broken beyond this share of its scale. */
  private static final double BROKEN = 3e-8;

  /** The longest walk, which keeps the time linear in the horizon. */
  private static final int LONGEST = 128;

  /**
   * A limit that no policy meets.
   *
   * @param fixed whether no input affects it at all. If not, the floor alone is too much
   * @param since the earliest step whose noise is in the floor
   * @param mean the scaled mean's part in it, if fixed
   * @param variance the floor along {@code direction}
   * @param direction for a covariance, the unit combination of its components that is furthest off
   * @param distance how far the bound must move
   * @param byReference whether the exact chance constraint holds, and only its tangent is broken
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Broken(
      Limit limit,
      boolean fixed,
      int since,
      double mean,
      double variance,
      double[] direction,
      double distance,
      boolean byReference) {}

  /** The limits that are left to the engines. */
  public final List<Limit> limits = new ArrayList<>();

  public final List<Broken> broken = new ArrayList<>();

  /** Whether the covariance is zero at the optimum, and has been taken out of the limits. */
  public final boolean certain;

  /** A joint risk that is too small whatever the input, if there is one. */
  public final RiskFloor.@Nullable Overdrawn overdrawn;

  private final RiskFloor risks = new RiskFloor();
  private final Model model;
  private final Mat floor;
  private final Mat image;
  private Mat walk;
  private Mat spare;

  /** Of the last walk: whether it reached the start, where it ended, and the first row's mean. */
  private boolean fixed;

  private int since;
  private double mean;
  private double meanSize;

  /** The rounding errors that the walk may have left in that mean and in each row's variance. */
  private double meanError;

  private final double[] varianceError;

  /** The size of the nominal path, whose rounding is in the model's drift and in the bounds. */
  private final double nominalSize;

  public Presolve(Model model, List<Limit> given, double nominalSize, Monitor monitor) {
    this.model = model;
    this.nominalSize = nominalSize;
    varianceError = new double[model.n()];
    int n = model.n();
    floor = model.matrix(n, n);
    image = model.matrix(n, n);
    walk = model.matrix(n, n);
    spare = model.matrix(n, n);
    // A joint risk at a reference still has to be shared out.
    certain =
        model.isCertain()
            && given.stream().noneMatch(l -> l.equality && l.hasCovariance() && l.bound.trace() > 0)
            && given.stream()
                .noneMatch(l -> l.isAdaptive() && l.tangent != null && !l.tangent.follows);
    int count = 0;
    for (Limit limit : given) {
      if ((count++ & 63) == 0) {
        monitor.poll();
      }
      if (limit.place.onInput() || limit.place.face() == Limit.DEFINITION || isOpen(limit)) {
        keep(limit);
      }
    }
    Map<RiskBudget, Double> constant = new HashMap<>();
    for (Limit limit : limits) {
      if (limit.tangent != null && limit.tangent.budget != null) {
        constant.computeIfAbsent(limit.tangent.budget, budget -> risks.claimed(budget, 0));
      }
    }
    if (!constant.isEmpty()) {
      risks.addCorridors(limits);
    }
    overdrawn = risks.overdrawn();
    constant.forEach(RiskBudget::spend);
    shareEvenly();
  }

  private void keep(Limit limit) {
    Tangent tangent = limit.tangent;
    if (tangent != null && tangent.budget == null && tangent.quantile == 0) {
      limits.add(limit.withLine(0, 0));
    } else if (!certain || !limit.hasCovariance()) {
      limits.add(limit);
    } else if (tangent != null) {
      // With no spread an exact limit has no risk. A tangent keeps its intercept.
      limits.add(limit.withLine(0, tangent.follows ? 0 : tangent.intercept()));
    }
  }

  /** Starts each joint risk, less what the constant limits take, in equal shares. */
  private void shareEvenly() {
    Map<RiskBudget, Integer> counts = new HashMap<>();
    for (Limit limit : limits) {
      if (limit.tangent != null && limit.tangent.budget != null) {
        counts.merge(limit.tangent.budget, 1, Integer::sum);
      }
    }
    for (Limit limit : limits) {
      RiskBudget budget = limit.tangent == null ? null : limit.tangent.budget;
      if (limit.tangent != null && budget != null) {
        limit.tangent.quantile = budget.quantile(budget.total() / counts.getOrDefault(budget, 1));
      }
    }
  }

  /** Tests a limit on the state, and returns whether the engines still have to enforce it. */
  private boolean isOpen(Limit limit) {
    Tangent tangent = limit.tangent;
    if (!limit.hasCovariance()) {
      double[] g = Objects.requireNonNull(limit.normal());
      walk(Mat.view(new double[][] {g}, model.n()), limit.step());
      double miss = Math.abs(mean - limit.bound.a[0][0]);
      if (fixed && miss > BROKEN * (meanSize + Math.sqrt(Math.abs(floor.a[0][0]))) + meanError) {
        add(limit, floor.a[0][0], new double[0], miss, false);
      }
      return !fixed;
    }
    walk(limit.directions, limit.step());
    if (tangent == null) {
      checkCovariance(limit, 1);
      if (fixed && limit.equality) {
        checkCovariance(limit, -1);
      }
      return !fixed;
    }
    double variance = limit.order() == 1 ? floor.trace() : Eigen.valuesOf(floor).largest();
    tangent.floor = Math.sqrt(Math.max(0, variance - Arrays.stream(varianceError).sum()));
    if (!fixed || limit.normal() == null) {
      return true;
    }
    checkChance(limit, tangent);
    return false;
  }

  private void checkChance(Limit limit, Tangent tangent) {
    double deviation = tangent.floor;
    double room = limit.bound.a[0][0] - mean;
    double enforced = tangent.leastSpread();
    double quantile = tangent.leastQuantile();
    double tolerance = BROKEN * (Math.abs(room) + quantile * deviation) + meanError;
    boolean exact = quantile * deviation - room > tolerance;
    double excess = quantile * (exact ? deviation : enforced) - room;
    if (excess > tolerance) {
      add(limit, deviation * deviation, new double[0], excess, !exact);
    } else {
      risks.add(limit, room, 1);
    }
  }

  /** Tests sign (floor − bound) ⪯ 0. */
  private void checkCovariance(Limit limit, int sign) {
    int order = limit.order();
    Mat excess = image.sum(sign, floor, -sign, limit.bound);
    Mat relative = spare.shape(order, order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        relative.a[i][j] = excess.a[i][j] / Math.sqrt(limit.unit[i]) / Math.sqrt(limit.unit[j]);
      }
    }
    walk.sum(-1, relative, 0, relative).addToDiagonal(BROKEN);
    for (int i = 0; i < order; i++) {
      walk.a[i][i] += order * varianceError[i] / limit.unit[i];
    }
    if (Cholesky.factor(walk)) {
      return;
    }
    // The worst direction in the user's units, unless those are so mixed that rounding hides it.
    double[] plain = new Eigen(excess).vectors.a[order - 1];
    double[] scaled = new Eigen(relative).vectors.a[order - 1];
    Arrays.setAll(scaled, i -> i < order ? scaled[i] / Math.sqrt(limit.unit[i]) : 0);
    double norm = Math.sqrt(Vectors.dot(scaled, scaled, order));
    Arrays.setAll(scaled, i -> scaled[i] / norm);
    double[] worst = excess.quadratic(plain) >= excess.quadratic(scaled) ? plain : scaled;
    if (excess.quadratic(worst) > 0) {
      add(
          limit,
          floor.quadratic(worst),
          Arrays.copyOf(worst, order),
          excess.quadratic(worst),
          false);
    }
  }

  private void add(Limit limit, double variance, double[] along, double distance, boolean tangent) {
    broken.add(new Broken(limit, fixed, since, mean, variance, along, distance, tangent));
  }

  /** Walks back from a step. Leaves C's floor, and if it reaches the start, its mean. */
  private void walk(Mat directions, int step) {
    walk.transpose(directions);
    floor.shape(directions.rows, directions.rows).zero();
    mean = 0;
    meanSize = 0;
    meanError = 0;
    Arrays.fill(varianceError, 0);
    fixed = false;
    for (since = step - 1; since >= 0; since--) {
      addVariance(model.w()[since]);
      if (meetsInput(model.b()[since]) || step - since == LONGEST) {
        return;
      }
      addMean(model.c()[since]);
      Mat earlier = spare.mulT(model.a()[since], walk);
      spare = walk;
      walk = earlier;
    }
    addVariance(model.startCovariance());
    addMean(model.startMean());
    fixed = Double.isFinite(floor.trace() + mean);
    since = 0;
  }

  private void addVariance(Mat covariance) {
    floor.addMulT(1, walk, image.mul(covariance, walk));
    for (int d = 0; d < walk.cols; d++) {
      double size = 0;
      for (int i = 0; i < walk.rows; i++) {
        size += Math.abs(walk.a[i][d]) * Math.sqrt(covariance.a[i][i]);
      }
      varianceError[d] += 4e-15 * size * size;
    }
  }

  private void addMean(double[] vector) {
    double size = 0;
    for (int i = 0; i < vector.length; i++) {
      mean += walk.a[i][0] * vector[i];
      meanSize += Math.abs(walk.a[i][0] * vector[i]);
      size += Math.abs(walk.a[i][0]);
    }
    meanError += 1e-13 * size * (Vectors.maxAbs(vector, vector.length) + nominalSize);
  }

  /** Whether C B is more than the rounding of a zero. */
  private boolean meetsInput(Mat b) {
    for (int d = 0; d < walk.cols; d++) {
      for (int j = 0; j < b.cols; j++) {
        double sum = 0;
        double size = 0;
        for (int i = 0; i < b.rows; i++) {
          double term = walk.a[i][d] * b.a[i][j];
          sum += term;
          size += Math.abs(term);
        }
        if (Math.abs(sum) > 1e-14 * size) {
          return true;
        }
      }
    }
    return false;
  }
}
