package org.covsteer.internal.ipm;

import java.util.Arrays;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.jspecify.annotations.Nullable;

/**
 * One stage of the block factorisation of the Newton system ({@link Equations}).
 *
 * <p>The system is that of a Kalman smoother: the state's step has a covariance M, the barrier on Σ
 * measures Σ with noise J⁻¹, and the rows H measure the stage's vector with noise N. In this form
 * the block Cholesky factorisation of the Schur complement never subtracts the large terms that the
 * plain form does, so it stays accurate as the gap closes.
 */
final class Filter {
  /** A pivot this small beside its row's possible size is rounding. */
  private static final double SPOILT = 1e-15;

  /** H', which the rows fill. */
  final Mat ht;

  /** The diagonal of N. It is zero for an equality. */
  final double[] noise;

  /** The diagonal of J⁻¹, for the variables that are not the state. */
  final double[] variance;

  private final Layout layout;
  private final int size;
  private final int stateSize;
  private final Workspace work;
  private final Workspace.Views views;

  /** M: before {@link #factor} its lower triangle, and after it all of it, with Σ measured. */
  private final Sheet covariance;

  /** U with U'U = H Cov H' + N. */
  private final Mat innovation;

  /** U⁻' H Cov Φ' */
  private final Mat gain;

  private final double[] floor;
  private final Cholesky.Pivots pivots = this::mend;

  /**
   * @param size the length of the stage's vector
   * @param touched the length of that part of it on which rows act
   * @param nextStateSize negative at the last stage
   */
  Filter(Layout layout, int size, int touched, int rows, int nextStateSize, Workspace work) {
    this.layout = layout;
    this.size = size;
    this.work = work;
    stateSize = layout.stateSize();
    views = work.views(layout);
    covariance = new Sheet(new Mat(stateSize, stateSize, work.workers), layout, true);
    ht = new Mat(rows == 0 ? 0 : touched, rows);
    innovation = new Mat(rows, rows, work.workers);
    gain = nextStateSize < 0 ? new Mat(0, 0) : new Mat(rows, nextStateSize);
    noise = new double[rows];
    floor = new double[rows];
    variance = new double[size];
    for (int i = stateSize; i < layout.inputStart(); i++) {
      variance[i] = 1 / views.metric[i];
    }
  }

  /** Factors this stage, and gives the next its M. False if the numbers are not finite. */
  boolean factor(@Nullable Transition transition, @Nullable Filter next) {
    if (!measureCovariance() || (ht.cols > 0 && !factorRows())) {
      return false;
    }
    if (transition == null || next == null) {
      return true;
    }
    // M[k+1] = Φ Cov Φ' − gain' gain
    transition.apply(covariance, next.views.product, false);
    work.turned.transpose(work.product);
    transition.apply(views.turned, next.covariance, true);
    double inputVariance = layout.inputs() == 0 ? 0 : variance[layout.inputStart()];
    transition.addGramian(next.covariance.mat, inputVariance);
    if (ht.cols > 0) {
      Sheet spread = ht.rows > stateSize ? views.spreadOfAll : views.spreadOfState;
      transition.apply(spread, next.views.product, false);
      Cholesky.forward(innovation, gain.transpose(work.product));
      next.covariance.mat.addLowerMulT(-1, gain, gain);
    }
    return true;
  }

  /** M ← M − M[:,b] (M[b,b] + J⁻¹)⁻¹ M[b,:], for one block b of Σ's entries after another. */
  private boolean measureCovariance() {
    Mat m = covariance.mat;
    int block = work.pivot.a.length;
    for (int from = 0; from < layout.meanStart(); from += block) {
      int count = Math.min(block, layout.meanStart() - from);
      Mat panel = gather(from, count);
      Mat pivot = work.pivot.shape(count, count);
      for (int i = 0; i < count; i++) {
        System.arraycopy(panel.a[i], from, pivot.a[i], 0, count);
        pivot.a[i][i] += 1 / views.metric[from + i];
      }
      if (!Cholesky.factor(pivot)) {
        return false;
      }
      Mat scaled = work.scaledPanel.mulT(Cholesky.invert(work.inversePivot, pivot), panel);
      m.addLowerMulT(-1, scaled, scaled);
    }
    m.mirror();
    return true;
  }

  /** Whole rows of M, from its lower triangle. */
  private Mat gather(int from, int count) {
    double[][] m = covariance.mat.a;
    double[][] panel = work.panel.shape(count, stateSize).a;
    for (int i = 0; i < count; i++) {
      double[] row = panel[i];
      int column = from + i;
      System.arraycopy(m[column], 0, row, 0, column + 1);
      for (int j = column + 1; j < stateSize; j++) {
        row[j] = m[j][column];
      }
    }
    return work.panel;
  }

  private boolean factorRows() {
    int rows = ht.cols;
    Mat m = covariance.mat;
    Mat spread = work.spread.mul(m, ht).shape(ht.rows, rows);
    for (int i = stateSize; i < ht.rows; i++) {
      double[] from = ht.a[i];
      double[] to = spread.a[i];
      for (int j = 0; j < rows; j++) {
        to[j] = variance[i] * from[j];
      }
    }
    innovation.mulT(ht, spread);
    // Rounding leaves in a pivot an error of the size of h' diag(M) h. The coordinates of Σ are
    // rotated at every step, so each of its entries carries the error of the largest.
    double largest = 0;
    for (int i = 0; i < layout.meanStart(); i++) {
      largest = Math.max(largest, m.a[i][i]);
    }
    for (int j = 0; j < rows; j++) {
      floor[j] = Math.abs(innovation.a[j][j]);
    }
    for (int i = 0; i < stateSize; i++) {
      double size = i < layout.meanStart() ? largest : Math.abs(m.a[i][i]);
      double[] h = ht.a[i];
      for (int j = 0; j < rows; j++) {
        floor[j] += size * h[j] * h[j];
      }
    }
    for (int j = 0; j < rows; j++) {
      floor[j] *= SPOILT;
      innovation.a[j][j] += noise[j] + (noise[j] > 0 ? floor[j] : 0);
    }
    return Cholesky.factor(innovation, pivots);
  }

  /** An equality that others imply is left out. No true pivot is below the row's noise. */
  private double mend(int row, double pivot) {
    if (noise[row] == 0) {
      return pivot <= floor[row] ? 0 : pivot;
    }
    return pivot > floor[row] ? Math.max(pivot, noise[row]) : noise[row] + 8 * floor[row];
  }

  /**
   * The forward sweep. On entry e.step holds Φ times the earlier stage's estimate; on return {@code
   * next}'s does.
   */
  void forward(Equations e, @Nullable Transition transition, @Nullable Equations next) {
    double[] step = e.step;
    double[] surprise = work.vector;
    for (int i = 0; i < stateSize; i++) {
      step[i] += e.inflow[i];
      surprise[i] = e.gradient[i] - views.metric[i] * step[i];
    }
    covariance.mat.addTransposedTimes(step, 1, surprise);
    for (int i = stateSize; i < size; i++) {
      step[i] = variance[i] * e.gradient[i];
    }
    if (ht.cols > 0) {
      for (int j = 0; j < ht.cols; j++) {
        e.multipliers[j] = -e.rows[j];
      }
      ht.addTransposedTimes(e.multipliers, 1, step);
      Cholesky.forward(innovation, e.multipliers);
    }
    if (transition != null && next != null) {
      transition.apply(step, next.step);
      gain.addTransposedTimes(next.step, -1, e.multipliers);
    }
  }

  /** The backward sweep. It turns {@code costate} from p[k+1] into p[k]. */
  void backward(Equations e, @Nullable Transition transition, double[] costate) {
    double[] force = work.vector;
    Arrays.fill(force, 0, size, 0);
    if (transition != null) {
      gain.addTimes(e.multipliers, -1, costate);
      transition.applyAdjoint(costate, force);
    }
    Cholesky.backward(innovation, e.multipliers);
    ht.addTimes(force, 1, e.multipliers);
    double[] state = work.otherVector;
    System.arraycopy(e.step, 0, state, 0, stateSize);
    covariance.mat.addTransposedTimes(state, -1, force);
    for (int i = 0; i < stateSize; i++) {
      e.step[i] = state[i];
      costate[i] = views.metric[i] * state[i] - e.gradient[i] + force[i];
    }
    for (int i = stateSize; i < size; i++) {
      e.step[i] -= variance[i] * force[i];
    }
  }
}
