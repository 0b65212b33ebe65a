package org.covsteer.internal.ipm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.cone.MatrixPair;
import org.covsteer.internal.cone.Pair;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.RowBasis;
import org.covsteer.internal.linalg.Vectors;
import org.covsteer.internal.program.Limit;
import org.jspecify.annotations.Nullable;

/**
 * A matrix limit, with a row for each entry of its lower triangle. Both sides are held as T'(·)T.
 * For an inequality T makes slack and multiplier equal; for an equality it keeps the directions
 * orthonormal, and leaves out those that the others imply.
 */
final class MatrixRows extends Rows {
  private final int order;
  private final Layout entries;
  private final Mat basis;
  private final Mat bound;

  /** Λ is the pair's X, which the scaling keeps exactly; an error in the slack is a residual. */
  private final @Nullable MatrixPair pair;

  /** Under a tangent, the user's C in the stage's coordinates. */
  private final Mat plain;

  /** For an equality, Λ and its step. */
  private final Mat multiplier;

  private final Mat multiplierStep;
  private final double[] packed;

  /** Starts where X = I and the stage's vector is {@code point}. */
  MatrixRows(
      Limit limit,
      int start,
      Layout layout,
      Mat directions,
      List<Linear> terms,
      double[] point,
      double costScale,
      Workspace work) {
    super(limit, start, layout, directions, withOwnMatrices(terms), work);
    int full = limit.order();
    basis = new Mat(full, full).addToDiagonal(1);
    bound = limit.bound.copy();
    plain = limit.tangent == null ? new Mat(0, 0) : directions.copy();
    Mat room = limit.bound.copy();
    for (Linear term : terms) {
      bound.add(-term.constant(), term.matrix());
      room.add(-term.at(point), term.matrix());
    }
    if (limit.equality) {
      transform(independentRows());
      pair = null;
    } else {
      // Λ = S⁻¹ + what is known of it, and T T' = Λ
      Mat slack = startingSlack(room);
      Cholesky.factor(slack);
      Mat t = Cholesky.invert(new Mat(full, full), slack);
      if (limit.pull() > 0) {
        Cholesky.factor(slack.mul(t, t.transposed()).add(1 / costScale, limit.multiplier));
        t.transpose(slack);
      }
      transform(t);
      pair = new MatrixPair(full, work.scaling);
    }
    order = basis.cols;
    entries = new Layout(order, order, 0, 0);
    int own = limit.equality ? order : 0;
    multiplier = new Mat(own, own);
    multiplierStep = new Mat(own, own);
    packed = new double[count(limit)];
  }

  private static List<Linear> withOwnMatrices(List<Linear> terms) {
    List<Linear> own = new ArrayList<>();
    for (Linear t : terms) {
      own.add(new Linear(t.places(), t.coefficients(), t.constant(), t.matrix().copy()));
    }
    return own;
  }

  /** A matrix as large as either side. */
  private Mat startingSlack(Mat room) {
    int full = room.rows;
    Mat slack = new Mat(full, full);
    if (directions.rows > 0) {
      slack.addMul(Math.abs(weight), directions, directions.transposed());
    }
    double share = 1e-6;
    if (terms.isEmpty() && weight > 0) {
      slack.add(1, room);
    } else {
      share = 1;
      for (int i = 0; i < full; i++) {
        for (int j = 0; j < full; j++) {
          share =
              Math.max(share, Math.abs(room.a[i][j]) / Math.sqrt(limit.unit[i] * limit.unit[j]));
        }
      }
    }
    for (int i = 0; i < full; i++) {
      slack.a[i][i] += share * limit.unit[i] + offset + 1e-10 * slack.a[i][i];
    }
    return slack;
  }

  /** The columns of the identity that pick a largest set of independent directions. */
  private Mat independentRows() {
    int full = directions.rows;
    double[] negligible = new double[full];
    for (int i = 0; i < full; i++) {
      double size = Vectors.dot(directions.a[i], directions.a[i], directions.cols);
      negligible[i] = 1e-7 * Math.sqrt(Math.max(size, 1e-10 * limit.unit[i]));
    }
    RowBasis rows = new RowBasis(full, directions.cols);
    Mat pick = new Mat(full, rows.factor(directions, negligible));
    for (int j = 0; j < pick.cols; j++) {
      pick.a[rows.pivots[j]][j] = 1;
    }
    return pick;
  }

  private void orthonormalise() {
    Mat gram = work.second.mul(directions, work.first.transpose(directions));
    if (Cholesky.factor(gram)) {
      Mat t = Cholesky.invert(work.third, gram);
      // Λ changes the other way: Λ ← U Λ U'
      multiplier.congruence(work.first.transpose(gram), multiplier, work.second);
      transform(t);
    }
  }

  private void transform(Mat t) {
    basis.set(work.first.mul(basis, t));
    bound.congruence(t, bound, work.first).mirror();
    if (directions.rows > 0) {
      directions.set(work.first.mulT(t, directions));
    }
    for (Linear term : terms) {
      term.matrix().congruence(t, term.matrix(), work.first).mirror();
    }
  }

  @Override
  @Nullable Pair pair() {
    return pair;
  }

  @Override
  void linearise(Filter filter, double[] residual) {
    if (pair == null) {
      orthonormalise();
    }
    double[][] ht = filter.ht.a;
    if (directions.rows > 0) {
      writeDirections(ht);
    }
    int count = Layout.triangle(order);
    for (Linear term : terms) {
      for (int place : term.places()) {
        Arrays.fill(ht[place], start, start + count, 0);
      }
    }
    for (Linear term : terms) {
      entries.pack(term.matrix(), packed, 1);
      for (int i = 0; i < term.places().length; i++) {
        double[] row = ht[term.places()[i]];
        for (int j = 0; j < count; j++) {
          row[start + j] += term.coefficients()[i] * packed[j];
        }
      }
    }
    Mat room = work.first.set(bound);
    if (offset != 0) {
      room.addMulT(-offset, basis, basis);
    }
    if (pair != null) {
      room.add(-1, pair.v);
      for (int a = 0, row = start; a < order; a++) {
        for (int b = 0; b <= a; b++) {
          filter.noise[row++] = a == b ? 1 : 0.5;
        }
      }
    }
    write(room, residual, 1);
  }

  /** ∂(C X C')[a][b] / ∂X[i][j] = C[a][i] C[b][j] + C[a][j] C[b][i], halved where i = j. */
  private void writeDirections(double[][] ht) {
    double[][] ct = work.first.transpose(directions).a;
    int reach = reach();
    for (int i = 0; i < reach; i++) {
      double[] ci = ct[i];
      for (int j = 0; j <= i; j++) {
        double[] cj = ct[j];
        double[] row = ht[layout.rowStart(i) + j];
        double factor = i == j ? weight / 2 : weight;
        for (int a = 0, at = start; a < order; a++) {
          double first = factor * ci[a];
          double second = factor * cj[a];
          for (int b = 0; b <= a; b++) {
            row[at++] = first * cj[b] + second * ci[b];
          }
        }
      }
    }
  }

  private void write(Mat matrix, double[] vector, double offDiagonal) {
    entries.pack(matrix, packed, offDiagonal);
    System.arraycopy(packed, 0, vector, start, Layout.triangle(order));
  }

  private Mat dual() {
    return pair == null ? multiplier : pair.v;
  }

  @Override
  void multipliers(double[] y) {
    write(dual(), y, 2);
  }

  @Override
  void subtractTarget(double[] rightSide) {
    if (pair != null) {
      entries.pack(pair.target, packed, 1);
      for (int j = 0; j < packed.length; j++) {
        rightSide[start + j] -= packed[j];
      }
    }
  }

  @Override
  void receive(double[] y) {
    System.arraycopy(y, start, packed, 0, packed.length);
    if (pair == null) {
      entries.unpack(packed, multiplierStep, 0.5);
    } else {
      entries.unpack(packed, pair.step, 0.5);
    }
  }

  @Override
  boolean advance(double length) {
    if (pair == null) {
      multiplier.add(length, multiplierStep);
      return true;
    }
    if (!pair.advance(length)) {
      return false;
    }
    transform(work.scaling.factor);
    return true;
  }

  @Override
  void publish(double costScale) {
    limit.multiplier.congruence(work.second.transpose(basis), dual(), work.first);
    limit.multiplier.scale(costScale).mirror();
  }

  @Override
  double variance(Mat x) {
    return Eigen.valuesOf(work.third.congruence(work.first.transpose(plain), x, work.second))
        .largest();
  }

  @Override
  void rescale(Mat factor) {
    super.rescale(factor);
    if (plain.rows > 0) {
      plain.set(work.first.mul(plain, factor));
    }
  }

  @Override
  double price() {
    return work.first.mul(basis, dual()).dot(basis);
  }

  @Override
  void retune(Mat x, Mat gradient) {
    gradient.addMulT(limit.weight() - weight, directions, work.first.mul(dual(), directions));
    weight = limit.weight();
    offset = limit.offset();
  }
}
