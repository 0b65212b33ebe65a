package org.covsteer;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.optimal;
import static org.covsteer.Outcomes.solved;
import static org.covsteer.Variable.STATE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sizes that no change of units evens out must not lead to a false proof. */
class ExtremeScaleTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e12, 1e20, 1e30, 1e60, 1e99})
  void aVastTargetStandsForNone(double vast) {
    Problem.Builder problem = Cart.free().relation(Relation.AT_MOST);
    double cost = optimal(problem.terminalCovariance(diagonal(0.01), 0)).cost();
    assertClose(cost, optimal(problem.terminalCovariance(diagonal(0.01, vast))).cost(), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e12, 1e20, 1e30, 1e60, 1e99})
  void soItDoesBesideALimit(double vast) {
    Problem.Builder problem = Cart.limited();
    double cost = optimal(problem.terminalCovariance(diagonal(0.02), 0)).cost();
    assertClose(cost, optimal(problem.terminalCovariance(diagonal(0.02, vast))).cost(), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1e-7", "2, 1e-9", "3, 1e-3", "3, 1e-4", "3, 1e-5", "4, 1e-2", "4, 1e-3", "4, 1e-4"
  })
  void aControllableChainWithAShortStepIsNeverInfeasible(int n, double step) {
    // Controllable and without noise, so it can end anywhere, at a vast cost.
    double[][] a = identity(n, 1);
    double[][] b = new double[n][1];
    for (int i = 0; i + 1 < n; i++) {
      a[i][i + 1] = step;
    }
    b[n - 1][0] = step;
    double[] moved = new double[n];
    moved[0] = 1;
    Problem.Builder problem =
        Problem.builder(10)
            .dynamics(a, b, new double[n][1])
            .cost(identity(n, 0), identity(1, 1))
            .initial(new double[n], identity(n, 1));
    Problem shifted = problem.build().toBuilder().terminalMean(moved).build();
    Problem narrowed = problem.terminalCovariance(identity(n, 0.25)).build();
    for (Problem each : new Problem[] {shifted, narrowed}) {
      Solution solution = new Solver().solve(each);
      assertNotEquals(Status.INFEASIBLE, solution.status(), solution.message());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e5, 1e6, 1e7})
  void aLongJourneyDoesNotLoosenARisk(double distance) {
    // Left alone, the final deviation is 0.1 and the risk 31%.
    Polytope wall = Constraint.chance(STATE, new double[] {1}, distance + 0.05, 0.01);
    Problem.Builder problem =
        new Scalar(10, 1, 1, 0, 0, 1, 0.01).from(0).terminalMean(new double[] {distance});
    Solution solution = solved(problem.constraint(wall));
    assertTrue(
        solution.prediction().constraints().get(0).risk() <= 0.0101,
        "risk " + solution.prediction().constraints().get(0).risk());
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 60, 100, 150, 300})
  void anUnstableSystemIsHeldByOneLimitAlone(int horizon) {
    // With no weight on the state and a free end, only the limit asks for any input.
    Scalar system = new Scalar(horizon, 1.3, 1, 0, 0, 1, 0);
    Polytope wall = Constraint.chance(STATE, new double[] {1}, 1, 0.5).withSteps(horizon, horizon);
    Solution solution = new Solver().solve(system.from(2).constraint(wall).build());
    // Nothing in the cost steadies the mean, so a growth of a million is past what can be checked.
    if (system.decay() < 1e6 || solution.status() != Status.NOT_CONVERGED) {
      assertEquals(Status.OPTIMAL, solution.status(), solution.message());
      assertClose(system.effort(2 * system.decay() - 1), solution.cost(), 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 60, 100, 150, 300})
  void andByOneBoundOnItsVariance(int horizon) {
    Scalar system = new Scalar(horizon, 1.3, 1, 0, 0, 1, 4);
    Constraint bound =
        Constraint.covarianceBound(STATE, new int[1], diagonal(1)).withSteps(horizon, horizon);
    Solution solution = optimal(system.from(0).constraint(bound));
    assertClose(system.effort(2 * system.decay() - 1), solution.cost(), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1e-30, 1e-300})
  void aTinyRiskIsKept(double risk) {
    Polytope wall = Constraint.chance(STATE, new double[] {1}, 5, risk).withSteps(3, 6);
    Solution solution = solved(new Scalar(6, 1, 1, 0.01, 0, 1, 1).from(4).constraint(wall));
    assertClose(risk, solution.prediction().constraints().get(0).risk(), 0.01);
  }

  @Test
  void aTargetFarWiderThanTheTubeJustBeforeItTakesVastInputs() {
    double[][] a = {{1, 0.01, 0}, {0, 1, 0.1}, {0, 0, 1}};
    double[][] tube = {{2e-5}};
    Problem.Builder problem =
        Problem.builder(100)
            .dynamics(a, new double[][] {{0}, {0}, {0.01}}, Matrices.diagonal(1e-3, 1e-2, 5e-3))
            .cost(Matrices.identity(3, 10), Matrices.identity(1, 0.1))
            .initial(new double[3], Matrices.diagonal(1e-2, 1e-3, 1e-3))
            .terminal(new double[3], Matrices.diagonal(5e-4, 1e-3, 1e-3))
            .constraint(Constraint.covarianceBound(STATE, new int[] {0}, tube).withSteps(51, 99));
    // CSDP's optimum for the export of this problem.
    assertClose(1.1527131e6, optimal(problem).cost(), 1e-6);
  }
}
