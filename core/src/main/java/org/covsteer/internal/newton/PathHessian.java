package org.covsteer.internal.newton;

import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.linalg.Kernels;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Riccati;

/**
 * Minus the Hessian of the dual function, for limits at any steps.
 *
 * <p>Each direction of each limit is carried back through the closed loop, as in {@link Terms}.
 * With G[k] and H[k] over all the directions, step k adds to the entry for Λ[a][b] and Λ[c][d]
 *
 * <pre>
 * (G[a][c] H[b][d] + G[a][d] H[b][c] + H[a][c] G[b][d] + H[a][d] G[b][c]) / 2
 * </pre>
 *
 * The normals of limits on the mean are carried back alike, and add E'E/2 with E = T'B'Φ'.
 */
final class PathHessian {
  private static final Kernels KERNELS = Kernels.ACTIVE;

  /** Directions or normals on their way back. The limits come latest first, so they only grow. */
  private final class Carried {
    Mat phi;
    private Mat spare;
    private final Mat force;
    private final Mat effect;

    Carried(int count) {
      phi = new Mat(model.n(), count);
      spare = new Mat(model.n(), count);
      force = new Mat(model.p(), count);
      effect = new Mat(model.p(), count);
    }

    void reset() {
      phi.shape(model.n(), phi.a[0].length).zero().shape(model.n(), 0);
    }

    /** Adds a column, which is this vector on the state and zero for a limit on the input. */
    void add(double[] vector, double factor, boolean onInput) {
      int column = phi.cols;
      phi.shape(model.n(), column + 1);
      for (int i = 0; i < model.n(); i++) {
        phi.a[i][column] = onInput ? 0 : factor * vector[i];
      }
      for (int i = 0; onInput && i < model.p(); i++) {
        force.a[i][column] = factor * vector[i];
      }
    }

    /**
     * Goes back over step k, and returns E = T'(B'Φ' + the new columns' part on the input).
     *
     * @param fresh the first of the columns that act on this step's input
     */
    Mat back(Riccati riccati, int k, int fresh) {
      force.shape(model.p(), phi.cols);
      for (double[] row : force.a) {
        Arrays.fill(row, 0, fresh, 0);
      }
      Mat earlier = spare.mulT(riccati.closedLoop[k], phi);
      if (fresh < phi.cols) {
        earlier.addMulT(1, riccati.gain[k], force);
      }
      effect.mulT(riccati.inverseRoot[k], force.addMulT(1, model.b()[k], phi));
      spare = phi;
      phi = earlier;
      return effect;
    }
  }

  final Mat matrix;

  private final Model model;
  private final List<Block> blocks;
  private final Carried directions;
  private final Carried normals;

  /** For each unknown, its two directions and its limit's weight; for each normal, its unknown. */
  private final int[] first;

  private final int[] second;
  private final double[] weight;
  private final int[] unknownOfNormal;
  private int unknowns;

  private final Mat g;
  private final Mat h;
  private final Mat work;
  private final Mat[] expanded = new Mat[4];
  private final Mat ofSpread;
  private final Mat ofMean;

  /** The place in the Hessian of each unknown that has directions. */
  private final int[] place;

  /**
   * @param blocks latest first, and at one step those on the input first
   */
  PathHessian(Model model, List<Block> blocks, int size) {
    this.model = model;
    this.blocks = blocks;
    int count = blocks.stream().mapToInt(block -> block.limit.directions.rows).sum();
    directions = new Carried(count + 1);
    normals = new Carried(blocks.size());
    first = new int[size];
    second = new int[size];
    place = new int[size];
    weight = new double[size];
    unknownOfNormal = new int[blocks.size()];
    matrix = new Mat(size, size);
    ofSpread = new Mat(size, size);
    ofMean = new Mat(blocks.size(), blocks.size());
    g = new Mat(count, count);
    h = new Mat(count, count);
    work = new Mat(Math.max(count, model.n()), Math.max(count, model.n() + model.p()));
    Arrays.setAll(expanded, i -> new Mat(count, size));
  }

  /** Fills {@link #matrix} for the regulators of the covariance and of the mean. */
  void form(Riccati spread, Mat[] covariance, Riccati mean) {
    directions.reset();
    normals.reset();
    unknowns = 0;
    ofSpread.zero();
    ofMean.shape(blocks.size(), blocks.size()).zero();
    int next = 0;
    for (int k = model.horizon() - 1; k >= 0; k--) {
      while (next < blocks.size() && blocks.get(next).limit.step() > k) {
        enter(blocks.get(next++));
      }
      int freshDirection = directions.phi.cols;
      int freshNormal = normals.phi.cols;
      while (next < blocks.size() && isOnInputAt(blocks.get(next).limit, k)) {
        enter(blocks.get(next++));
      }
      if (unknowns > 0) {
        Mat effect = directions.back(spread, k, freshDirection);
        addSpread(g.mulT(effect, effect), h.congruence(directions.phi, covariance[k], work));
      }
      if (normals.phi.cols > 0) {
        Mat effect = normals.back(mean, k, freshNormal);
        ofMean.shape(effect.cols, effect.cols);
        addMean(effect);
      }
    }
    assemble();
  }

  private static boolean isOnInputAt(Limit limit, int k) {
    return limit.step() == k && limit.place.onInput();
  }

  private void enter(Block block) {
    Limit limit = block.limit;
    boolean onInput = limit.place.onInput();
    if (limit.hasCovariance()) {
      int base = directions.phi.cols;
      Mat scaled = work.mulT(block.t, limit.directions);
      for (int a = 0, at = block.start; a < scaled.rows; a++) {
        directions.add(scaled.a[a], 1, onInput);
        for (int b = 0; b <= a; b++, unknowns++) {
          first[unknowns] = base + a;
          second[unknowns] = base + b;
          place[unknowns] = at++;
          weight[unknowns] = limit.weight();
        }
      }
    }
    double[] normal = limit.normal();
    if (normal != null) {
      unknownOfNormal[normals.phi.cols] = block.start;
      normals.add(normal, block.t.a[0][0] * block.t.a[0][0], onInput);
    }
  }

  private void addSpread(Mat ofInput, Mat ofState) {
    double[][] gc = expanded[0].a;
    double[][] gd = expanded[1].a;
    double[][] hc = expanded[2].a;
    double[][] hd = expanded[3].a;
    for (int a = 0; a < ofInput.rows; a++) {
      spread(ofInput.a[a], gc[a], gd[a]);
      spread(ofState.a[a], hc[a], hd[a]);
    }
    for (int row = 0; row < unknowns; row++) {
      int a = first[row];
      int b = second[row];
      KERNELS.addProducts(ofSpread.a[row], gc[a], hd[b], hc[a], gd[b], row + 1);
      KERNELS.addProducts(ofSpread.a[row], gd[a], hc[b], hd[a], gc[b], row + 1);
    }
  }

  private void spread(double[] row, double[] byFirst, double[] bySecond) {
    for (int i = 0; i < unknowns; i++) {
      byFirst[i] = row[first[i]];
      bySecond[i] = row[second[i]];
    }
  }

  /** The product writes into the padding, which later columns need to find at zero. */
  private void addMean(Mat effect) {
    for (double[] row : effect.a) {
      Arrays.fill(row, effect.cols, row.length, 0);
    }
    ofMean.addMulT(1, effect, effect);
  }

  private void assemble() {
    matrix.zero();
    for (int i = 0; i < unknowns; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.a[place[i]][place[j]] = weight[i] * weight[j] * ofSpread.a[i][j] / 2;
      }
    }
    for (int i = 0; i < normals.phi.cols; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.a[unknownOfNormal[i]][unknownOfNormal[j]] += ofMean.a[i][j] / 2;
      }
    }
    matrix.mirror();
  }
}
