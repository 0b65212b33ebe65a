package org.covsteer.internal.ipm;

import java.util.Arrays;
import org.covsteer.internal.linalg.Kernels;
import org.covsteer.internal.linalg.Mat;

/**
 * The linear map Φ from a stage's vector to the next stage's state:
 *
 * <pre>
 * Σ[k+1] = F X[k] F',   F = [A B]          μ[k+1] = Ā μ[k] + B̄ w[k]
 * </pre>
 */
final class Transition {
  private static final Kernels KERNELS = Kernels.ACTIVE;

  /** The columns of a sheet that are mapped together, few enough to stay in the cache. */
  private static final int CHUNK = 3 * Kernels.PAD;

  private final Layout from;
  private final Layout to;
  private final Workspace work;
  private final Workspace.Views next;

  /** F and F', in the two stages' present coordinates. */
  private final Mat f;

  private final Mat ft;
  private final Mat meanA;
  private final Mat meanB;

  /** B̄B̄' */
  private final Mat meanGramian;

  Transition(Layout from, Layout to, Mat ft, Mat meanA, Mat meanB, Workspace work) {
    this.from = from;
    this.to = to;
    this.ft = ft;
    this.meanA = meanA;
    this.meanB = meanB;
    this.work = work;
    next = work.views(to);
    f = ft.transposed();
    meanGramian = new Mat(meanB.rows, meanB.rows).mul(meanB, meanB.transposed());
  }

  /** Follows a change of this stage's coordinates, X = R X̃ R'. */
  void rescaleSource(Mat transposedFactor) {
    ft.set(work.first.mul(transposedFactor, ft));
  }

  /** Follows a change of the next stage's coordinates. It comes after {@link #rescaleSource}. */
  void rescaleTarget(Mat inverseTransposed) {
    f.transpose(ft.set(work.first.mul(ft, inverseTransposed)));
  }

  /** image = Φ vector */
  void apply(double[] vector, double[] image) {
    if (to.rank() > 0) {
      Mat x = from.unpack(vector, work.first.shape(from.order(), from.order()), 1);
      to.pack(work.third.congruence(ft, x, work.second), image, 1);
    }
    for (int i = 0; i < to.means(); i++) {
      image[to.meanStart() + i] =
          dot(meanA.a[i], vector, from.meanStart(), from.means())
              + dot(meanB.a[i], vector, from.inputStart(), from.inputs());
    }
  }

  private static double dot(double[] row, double[] vector, int start, int length) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += row[j] * vector[start + j];
    }
    return sum;
  }

  /** gradient = Φ' costate, up to the auxiliaries. */
  void applyAdjoint(double[] costate, double[] gradient) {
    if (from.order() > 0) {
      Mat p = to.unpack(costate, work.first.shape(to.rank(), to.rank()), 0.5);
      from.pack(work.third.congruence(f, p, work.second), gradient, 2);
    }
    if (to.means() > 0) {
      System.arraycopy(costate, to.meanStart(), work.small, 0, to.means());
      addAdjoint(meanA, gradient, from.meanStart());
      addAdjoint(meanB, gradient, from.inputStart());
    }
  }

  private void addAdjoint(Mat map, double[] gradient, int start) {
    Arrays.fill(work.otherSmall, 0);
    map.addTransposedTimes(work.otherSmall, 1, work.small);
    System.arraycopy(work.otherSmall, 0, gradient, start, map.cols);
  }

  /**
   * out = Φ in, column by column, in O(n³) a column. Rows that {@code in} lacks count as zero. With
   * {@code lower}, what lies above the diagonal of {@code out} is left undefined.
   */
  void apply(Sheet in, Sheet out, boolean lower) {
    int columns = in.mat.cols;
    out.mat.shape(to.stateSize(), columns);
    int chunks = (columns + CHUNK - 1) / CHUNK;
    long cost = (long) columns * to.rank() * to.rank() * in.byEntry.length;
    work.workers.forEach(
        chunks,
        cost,
        chunk -> apply(in, out, lower, chunk * CHUNK, Math.min(columns, (chunk + 1) * CHUNK)));
  }

  private void apply(Sheet in, Sheet out, boolean lower, int j0, int j1) {
    int order = in.byEntry.length;
    int rank = to.rank();
    int top = 0;
    while (lower && top < rank && Layout.triangle(top + 1) <= j0) {
      top++;
    }
    for (int j = 0; j < order && top < rank; j++) {
      KERNELS.multiply(
          work.halfway[j], false, 1, ft.a, true, in.byEntry[j], top, rank, j0, j1, 0, order);
    }
    for (int i = top; i < rank; i++) {
      if (order == 0) {
        for (int j = 0; j <= i; j++) {
          Arrays.fill(out.byEntry[i][j], j0, j1, 0);
        }
      } else {
        KERNELS.multiply(
            out.byEntry[i], false, 1, ft.a, true, work.halfwayByRow[i], 0, i + 1, j0, j1, 0, order);
      }
    }
    int n = to.means();
    if (n > 0) {
      KERNELS.multiply(out.means, false, 1, meanA.a, false, in.means, 0, n, j0, j1, 0, n);
      int p = in.inputs.length;
      if (p > 0) {
        KERNELS.multiply(out.means, true, 1, meanB.a, false, in.inputs, 0, n, j0, j1, 0, p);
      }
    }
  }

  /**
   * Adds to the lower triangle of m the covariance that the next state gets from this stage's own
   * variables, where U and Y have the metric of ‖X‖² and w has this variance.
   */
  void addGramian(Mat m, double inputVariance) {
    int rank = to.rank();
    if (rank > 0) {
      // With Ga = AA' and Gb = BB' it is (Ga + Gb)⊛(Ga + Gb) − Ga⊛Ga = 2 Gb⊛(Ga + Gb/2). Near the
      // optimum Gb is tiny, and only the second form keeps its digits.
      Mat gb = work.first.shape(rank, rank);
      KERNELS.multiply(gb.a, false, 0.5, ft.a, true, ft.a, 0, rank, 0, rank, from.rank(), ft.rows);
      Mat gm = work.second.mulT(ft, ft).add(-1, gb);
      double[][] bk = work.expanded[0].mul(gb, next.pickFirst).a;
      double[][] bl = work.expanded[1].mul(gb, next.pickSecond).a;
      double[][] mk = work.expanded[2].mul(gm, next.pickFirst).a;
      double[][] ml = work.expanded[3].mul(gm, next.pickSecond).a;
      for (int i = 0, row = 0; i < rank; i++) {
        for (int j = 0; j <= i; j++, row++) {
          KERNELS.addProducts(m.a[row], bk[i], ml[j], mk[i], bl[j], row + 1);
          KERNELS.addProducts(m.a[row], bl[i], mk[j], ml[i], bk[j], row + 1);
        }
      }
    }
    int start = to.meanStart();
    for (int i = 0; i < to.means(); i++) {
      for (int j = 0; j <= i; j++) {
        m.a[start + i][start + j] += inputVariance * meanGramian.a[i][j];
      }
    }
  }
}
