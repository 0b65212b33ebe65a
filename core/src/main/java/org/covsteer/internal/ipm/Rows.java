package org.covsteer.internal.ipm;

import java.util.List;
import org.covsteer.internal.cone.Pair;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.jspecify.annotations.Nullable;

/** A limit as rows of a stage's Newton system, with its slack and its multiplier. */
abstract sealed class Rows permits ScalarRow, MatrixRows {
  /** A term of the limit, as a matrix times constant + coefficients'(the stage's vector). */
  @SuppressWarnings("ArrayRecordComponent")
  record Linear(int[] places, double[] coefficients, double constant, Mat matrix) {
    double at(double[] point) {
      double sum = constant;
      for (int i = 0; i < places.length; i++) {
        sum += coefficients[i] * point[places[i]];
      }
      return sum;
    }
  }

  final Limit limit;

  /** The first of its rows among the stage's. */
  final int start;

  final Layout layout;
  final List<Linear> terms;
  final Workspace work;

  /** C in the stage's present coordinates. */
  final Mat directions;

  /** The limit's weight and offset, as they were last taken into account. */
  double weight;

  double offset;

  Rows(Limit limit, int start, Layout layout, Mat directions, List<Linear> terms, Workspace work) {
    this.limit = limit;
    this.start = start;
    this.layout = layout;
    this.directions = directions;
    this.terms = terms;
    this.work = work;
    weight = limit.weight();
    offset = limit.offset();
  }

  static int count(Limit limit) {
    return Layout.triangle(limit.order());
  }

  /** The order of the leading block of X on which the limit acts. */
  final int reach() {
    return limit.place.onInput() ? layout.order() : layout.rank();
  }

  /** Follows a change of the stage's coordinates, X = R X̃ R'. */
  void rescale(Mat factor) {
    if (directions.rows > 0) {
      directions.set(work.first.mul(directions, factor));
    }
  }

  /** The slack and the multiplier, or null for an equality. */
  abstract @Nullable Pair pair();

  /** Writes its part of H' and N, and bound − slack into {@code residual}. */
  abstract void linearise(Filter filter, double[] residual);

  /** Writes its multiplier, in the form of a gradient. */
  abstract void multipliers(double[] y);

  /** Subtracts from the right-hand side what the slack's step owes to the target. */
  abstract void subtractTarget(double[] rightSide);

  /** Takes the step of its multiplier. */
  abstract void receive(double[] y);

  /** Moves along the step. False if that leaves the cone. */
  abstract boolean advance(double length);

  /** Stores the multiplier in the limit, for a cost that was divided by {@code costScale}. */
  abstract void publish(double costScale);

  /** The variance under the tangent, in the user's units, where the stage's X is x. */
  abstract double variance(Mat x);

  /** The trace of the multiplier in the user's units. */
  abstract double price();

  /** Takes up the limit's new tangent, and adds what that changes in the gradient by X. */
  abstract void retune(Mat x, Mat gradient);
}
