package org.covsteer;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.optimal;
import static org.covsteer.Variable.CONTROL;
import static org.covsteer.Variable.STATE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A constraint that is met exactly, but for rounding, is met. */
class RoundingTest {
  @Test
  void anUncontrolledOscillatorEndsOnItsZero() {
    // Eight steps of a sixteenth of a turn take (1, 0) to (−1, 0), where sin π is not quite 0.
    double cos = Math.cos(Math.PI / 8);
    double sin = Math.sin(Math.PI / 8);
    double[][] a = {{1, 0, 0}, {0, cos, -sin}, {0, sin, cos}};
    double[][] b = {{1}, {0}, {0}};
    Problem.Builder problem =
        Problem.builder(8)
            .dynamics(a, b, b)
            .cost(identity(3, 0), identity(1, 1))
            .initial(new double[] {0, 1, 0}, identity(3, 0))
            .terminalMean(new double[] {4, -1, 0});
    assertClose(4.0 * 4 / 8, optimal(problem).cost(), 1e-7);
  }

  @Test
  void aWaypointLiesOnTheNominalPath() {
    // 0.1 + 0.5 × 0.4 is not quite 0.3.
    double[][] nominal = {{0.1, 0.4}, {0.1 + 0.5 * 0.4, 0.4}, {0.5, 0.4}};
    Problem.Builder problem =
        Problem.builder(2)
            .dynamics(Cart.A, Cart.B, Cart.B)
            .cost(identity(2, 0), identity(1, 1))
            .nominal(nominal, new double[2][1])
            .initial(nominal[0], identity(2, 0))
            .constraint(Constraint.waypoint(1, new int[] {0}, new double[] {0.3}));
    assertEquals(0, optimal(problem).cost(), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.7, 1.1, 1.3})
  void theStartVariesOnlyAlongAFaceOnWhichItLies(double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    double[][] along = {{cos * cos, cos * sin}, {cos * sin, sin * sin}};
    Problem.Builder problem = Cart.free().initial(new double[2], along);
    double cost = optimal(problem).cost();
    Polytope face = Constraint.chance(STATE, new double[] {-sin, cos}, 0, 0.05).withSteps(0, 0);
    assertClose(cost, optimal(problem.constraint(face)).cost(), 1e-7);
  }

  @Test
  void aSpellWithoutFeedback() {
    // The variance grows from 1 to 1 + 3 × 0.3² while the input's must be zero.
    Scalar rest = new Scalar(5, 1, 1, 0.3, 1, 1, 1.27);
    Problem.Builder problem =
        new Scalar(8, 1, 1, 0.3, 1, 1, 1)
            .from(0)
            .constraint(
                Constraint.covarianceBound(CONTROL, new int[1], diagonal(0)).withSteps(0, 2));
    assertClose(1 + 1.09 + 1.18 + rest.regulated(0).cost(), optimal(problem).cost(), 1e-3);
  }
}
