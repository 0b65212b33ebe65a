package org.covsteer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.covsteer.internal.program.Limit;

/** Collects the {@link Limit}s to which a problem's constraints lower themselves. */
final class Lowering {
  /** The origins of the terminal conditions. That of any other constraint is its index. */
  static final int TERMINAL_MEAN = -1;

  static final int TERMINAL_COVARIANCE = -2;

  /** The matrix [1], for a scalar term. It must not be modified. */
  static final Mat ONE = scalar(1);

  private final Scaling scaling;
  private final List<Limit> limits = new ArrayList<>();
  private int origin;
  private Variable variable = Variable.STATE;

  private Lowering(Scaling scaling) {
    this.scaling = scaling;
  }

  static List<Limit> of(Scaling scaling) {
    Problem problem = scaling.problem;
    Lowering out = new Lowering(scaling);
    for (int i = 0; i < problem.constraints().size(); i++) {
      out.lower(i);
    }
    if (problem.terminalMean().isPresent()) {
      out.lower(TERMINAL_MEAN);
    }
    if (problem.terminalCovariance().isPresent()) {
      out.lower(TERMINAL_COVARIANCE);
    }
    return out.limits;
  }

  private void lower(int index) {
    origin = index;
    Constraint constraint = constraint(scaling.problem, index);
    variable = constraint.variable();
    constraint.lower(this);
  }

  static Constraint constraint(Problem problem, int origin) {
    return switch (origin) {
      case TERMINAL_MEAN -> problem.terminalMean().orElseThrow();
      case TERMINAL_COVARIANCE -> problem.terminalCovariance().orElseThrow();
      default -> problem.constraints().get(origin);
    };
  }

  static String key(int origin) {
    return switch (origin) {
      case TERMINAL_MEAN -> "terminal.mean";
      case TERMINAL_COVARIANCE -> "terminal.covariance";
      default -> "constraints[" + origin + "]";
    };
  }

  static Mat scalar(double value) {
    return new Mat(1, 1).addToDiagonal(value);
  }

  void add(Limit limit) {
    limits.add(limit);
  }

  Limit.Place place(int face, int step) {
    return new Limit.Place(origin, face, step, variable == Variable.CONTROL);
  }

  /** The one row that gives a'z from the scaled variable. */
  Mat direction(double[] a) {
    double[] sizes = scaling.sizes(variable);
    Mat row = new Mat(1, a.length);
    for (int i = 0; i < a.length; i++) {
      row.a[0][i] = a[i] * sizes[i];
    }
    return row;
  }

  /** The rows that give z[indices] from the scaled variable. */
  Mat components(int... indices) {
    double[] sizes = scaling.sizes(variable);
    Mat rows = new Mat(indices.length, sizes.length);
    for (int i = 0; i < indices.length; i++) {
      rows.a[i][indices[i]] = sizes[indices[i]];
    }
    return rows;
  }

  /** One of those rows, without padding. */
  static double[] row(Mat rows, int i) {
    return Arrays.copyOf(rows.a[i], rows.cols);
  }

  /** The natural size of what such a row gives. */
  static double size(Mat rows, int i) {
    return Math.sqrt(Vectors.dot(rows.a[i], rows.a[i], rows.cols));
  }

  /** The value of the variable at which the scaled one is zero. */
  double[] nominal(int step) {
    return scaling.nominal(variable, step);
  }
}
