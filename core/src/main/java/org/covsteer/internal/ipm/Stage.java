package org.covsteer.internal.ipm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.cone.MatrixPair;
import org.covsteer.internal.cone.Pair;
import org.covsteer.internal.cone.ScalarPair;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.covsteer.internal.program.Auxiliary;
import org.jspecify.annotations.Nullable;

/**
 * The iterate at one step: X with its dual Z, the mean, the auxiliaries and the limits' rows.
 *
 * <p>The dynamics' multipliers are not stored. What is kept in their place is the gradient of the
 * Lagrangian, which each step changes by a known amount.
 */
final class Stage {
  /**
   * The data of a stage in its starting coordinates. The stage takes over the matrices.
   *
   * @param basis R', from those coordinates to the model's
   * @param weights the cost matrix of X
   * @param noise the transposed factor of the noise that enters Σ
   * @param drift the constant that enters μ
   * @param point the stage's vector, of which the part of X is ignored
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Data(
      Layout layout,
      Mat basis,
      Mat weights,
      Mat noise,
      double[] drift,
      double[] point,
      List<Auxiliary> auxiliaries,
      List<Rows> rows) {}

  final Layout layout;
  final Mat basis;
  final double[] point;
  final List<Rows> rows;
  final MatrixPair block;
  final Pair[] pairs;
  final Filter filter;
  final Equations equations;

  /** The map to the next stage. */
  final @Nullable Transition transition;

  private final Workspace work;
  private final Mat weights;
  private final Mat noise;
  private final double[] drift;
  private final List<Auxiliary> auxiliaries;
  private final ScalarPair[] auxiliaryPairs;
  private final int size;

  /** The Lagrangian's gradient by X, which Z equals at dual feasibility, and by the rest. */
  private final Mat slack;

  private final double[] gradient;

  private final double[] rowResidual;

  Stage(Data data, @Nullable Transition transition, int nextStateSize, Workspace work) {
    this.transition = transition;
    this.work = work;
    layout = data.layout();
    basis = data.basis();
    weights = data.weights();
    noise = data.noise();
    drift = data.drift();
    point = data.point();
    auxiliaries = data.auxiliaries();
    rows = data.rows();
    size = layout.auxiliaryStart() + auxiliaries.size();
    block = new MatrixPair(layout.order(), work.scaling);
    auxiliaryPairs = new ScalarPair[auxiliaries.size()];
    Arrays.setAll(auxiliaryPairs, i -> new ScalarPair(auxiliaries.get(i).size));
    int count = 0;
    boolean stateOnly = auxiliaries.isEmpty();
    for (Rows row : rows) {
      count += Rows.count(row.limit);
      stateOnly &= !row.limit.place.onInput();
    }
    int stateSize = layout.stateSize();
    filter = new Filter(layout, size, stateOnly ? stateSize : size, count, nextStateSize, work);
    for (Rows row : rows) {
      if (row instanceof ScalarRow scalar) {
        scalar.writeTerms(filter);
      }
    }
    equations = newEquations();
    pairs = pairs();
    slack = new Mat(layout.order(), layout.order());
    gradient = new double[size];
    rowResidual = Vectors.padded(count);
  }

  private Pair[] pairs() {
    List<Pair> all = new ArrayList<>(Arrays.asList(auxiliaryPairs));
    if (layout.order() > 0) {
      all.add(block);
    }
    for (Rows row : rows) {
      Pair pair = row.pair();
      if (pair != null) {
        all.add(pair);
      }
    }
    return all.toArray(new Pair[0]);
  }

  /** Sets the gradient, after the first {@link #linearise}, with the costates at zero. */
  void startGradient(double costWeight, double slackWeight) {
    double[] y = equations.multipliers;
    rows.forEach(row -> row.multipliers(y));
    filter.ht.addTimes(gradient, 1, y);
    layout.unpack(gradient, slack, 0.5).add(costWeight, weights);
    for (int i = layout.inputStart(); i < layout.auxiliaryStart(); i++) {
      gradient[i] += 2 * costWeight * point[i];
    }
    for (int i = 0; i < auxiliaryPairs.length; i++) {
      gradient[layout.auxiliaryStart() + i] += slackWeight * auxiliaries.get(i).cost;
    }
  }

  /**
   * Forms the rows, the diagonal of the Newton system and the primal residuals. The earlier stage
   * comes first.
   *
   * @param curvature that of the objective in w, with any proximal term
   * @param damping the proximal term of an auxiliary, at its natural size
   */
  void linearise(@Nullable Stage earlier, double curvature, double damping) {
    layout.pack(block.v, point, 1);
    Arrays.fill(filter.variance, layout.inputStart(), layout.auxiliaryStart(), 1 / curvature);
    for (int i = 0; i < auxiliaryPairs.length; i++) {
      ScalarPair pair = auxiliaryPairs[i];
      double natural = auxiliaries.get(i).size;
      filter.variance[layout.auxiliaryStart() + i] =
          1 / (pair.dual / pair.primal + damping / (natural * natural));
    }
    for (Rows row : rows) {
      row.linearise(filter, rowResidual);
    }
    filter.ht.addTransposedTimes(rowResidual, -1, point);
    double[] inflow = equations.inflow;
    layout.pack(work.first.mulT(noise, noise), inflow, 1);
    System.arraycopy(drift, 0, inflow, layout.meanStart(), layout.means());
    Vectors.add(inflow, -1, point, layout.stateSize());
    if (earlier != null && earlier.transition != null) {
      earlier.transition.apply(earlier.point, work.vector);
      Vectors.add(inflow, 1, work.vector, layout.stateSize());
    }
  }

  /** Sets the pairs' targets, and from them and the residuals the right-hand side. */
  void aim(double mu, double correction) {
    for (Pair pair : pairs) {
      pair.aim(mu, correction);
    }
    double[] g = equations.gradient;
    layout.pack(work.first.sum(1, block.target, 1, block.v).add(-1, slack), g, 2);
    for (int i = layout.meanStart(); i < layout.stateSize(); i++) {
      g[i] = -gradient[i];
    }
    for (int i = layout.inputStart(); i < size; i++) {
      g[i] = -gradient[i];
    }
    for (int i = 0; i < auxiliaryPairs.length; i++) {
      ScalarPair pair = auxiliaryPairs[i];
      g[layout.auxiliaryStart() + i] += pair.target() / pair.primal + pair.dual;
    }
    System.arraycopy(rowResidual, 0, equations.rows, 0, filter.ht.cols);
    for (Rows row : rows) {
      row.subtractTarget(equations.rows);
    }
  }

  Equations newEquations() {
    return new Equations(size, layout.stateSize(), filter.ht.cols);
  }

  /** Hands the solution to the pairs. */
  void distribute() {
    layout.unpack(equations.step, block.step, 1);
    for (int i = 0; i < auxiliaryPairs.length; i++) {
      auxiliaryPairs[i].setPrimalStep(equations.step[layout.auxiliaryStart() + i]);
    }
    for (Rows row : rows) {
      row.receive(equations.multipliers);
    }
  }

  /**
   * Moves along the step, and carries all data to the new coordinates. The earlier stage comes
   * first. False if rounding has left a cone.
   *
   * @param proximal the part of the curvature in w that is not the objective's
   */
  boolean advance(double length, @Nullable Stage earlier, double proximal) {
    double[] g = equations.gradient;
    double[] step = equations.step;
    for (int i = layout.meanStart(); i < layout.stateSize(); i++) {
      point[i] += length * step[i];
      gradient[i] += length * g[i];
    }
    for (int i = layout.inputStart(); i < size; i++) {
      double curvature = i < layout.auxiliaryStart() ? proximal : 1 / filter.variance[i];
      point[i] += length * step[i];
      gradient[i] += length * (g[i] - curvature * step[i]);
    }
    for (ScalarPair pair : auxiliaryPairs) {
      pair.advance(length);
    }
    if (layout.order() > 0) {
      slack.add(length, layout.unpack(g, work.first.shape(slack.rows, slack.rows), 0.5));
      slack.add(-length, block.step);
      if (!block.advance(length)) {
        return false;
      }
      rescale(earlier);
    }
    for (Rows row : rows) {
      if (!row.advance(length)) {
        return false;
      }
    }
    return true;
  }

  private void rescale(@Nullable Stage earlier) {
    Mat factor = work.scaling.factor;
    slack.congruence(factor, slack, work.first).mirror();
    weights.congruence(factor, weights, work.first);
    basis.set(work.first.mulT(factor, basis));
    for (Rows row : rows) {
      row.rescale(factor);
    }
    if (transition != null) {
      transition.rescaleSource(work.scaling.transposed);
    }
    Mat ofState = work.scaling.inverseTransposed.corner(layout.rank(), layout.rank());
    noise.set(work.first.mul(noise, ofState));
    if (earlier != null && earlier.transition != null) {
      earlier.transition.rescaleTarget(ofState);
    }
  }

  void retune(Rows row) {
    row.retune(block.v, slack);
  }

  double covarianceCost() {
    return weights.dot(block.v);
  }

  /** The largest entry of the step in w. */
  double stride() {
    double largest = 0;
    for (int i = layout.inputStart(); i < layout.auxiliaryStart(); i++) {
      largest = Math.max(largest, Math.abs(equations.step[i]));
    }
    return largest;
  }

  /** ‖w‖² */
  double effort() {
    double sum = 0;
    for (int i = layout.inputStart(); i < layout.auxiliaryStart(); i++) {
      sum += point[i] * point[i];
    }
    return sum;
  }

  double slackCost() {
    double sum = 0;
    for (int i = 0; i < auxiliaryPairs.length; i++) {
      sum += auxiliaries.get(i).cost * auxiliaryPairs[i].primal;
    }
    return sum;
  }

  /** Stores the multipliers in the limits. */
  void publish(double costScale) {

    rows.forEach(row -> row.publish(costScale));
  }
}
