package org.covsteer.simulation;

import java.util.Arrays;
import org.covsteer.Constraint;
import org.covsteer.Norm;
import org.covsteer.Polytope;

/**
 * The set in which a chance constraint keeps its variable.
 *
 * @param faces the number of ways to leave it
 */
record Region(Constraint constraint, double risk, boolean joint, int faces, Crossing crossing) {
  /** The test of one face. */
  interface Crossing {
    boolean test(int face, double[] z);
  }

  /**
   * A component with no variance may be steered to lie exactly on a face. The faces are moved out
   * by the solver's tolerance, so that its last digit does not count as a crossing.
   */
  static Region of(Polytope polytope, Forecast forecast) {
    double[][] a = polytope.a();
    double[] b = polytope.b();
    double[] slack = new double[a[0].length];
    Arrays.setAll(slack, forecast::slack);
    for (int face = 0; face < b.length; face++) {
      double room = Double.POSITIVE_INFINITY;
      for (int k = polytope.firstStep(); k <= polytope.lastStep(); k++) {
        room = Math.min(room, b[face] - Rows.dot(a[face], forecast.mean[k]));
      }
      double allowed = Rows.dot(Arrays.stream(a[face]).map(Math::abs).toArray(), slack);
      b[face] += room < allowed ? allowed : 0;
    }
    return new Region(
        polytope,
        polytope.risk(),
        polytope.isJoint(),
        b.length,
        (face, z) -> Rows.dot(a[face], z) > b[face]);
  }

  static Region of(Norm norm) {
    int[] indices = norm.indices();
    double limit = norm.limit() * (1 + Forecast.TOLERANCE);
    Crossing crossing =
        (face, z) -> {
          double sum = 0;
          for (int i : indices) {
            sum += z[i] * z[i];
          }
          return sum > limit * limit;
        };
    return new Region(norm, norm.risk(), false, 1, crossing);
  }
}
