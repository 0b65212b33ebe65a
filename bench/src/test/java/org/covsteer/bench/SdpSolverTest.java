package org.covsteer.bench;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import org.covsteer.Constraint;
import org.covsteer.Problem;
import org.covsteer.Relation;
import org.covsteer.TailBound;
import org.covsteer.Variable;
import org.covsteer.bench.SdpSolver.Outcome;
import org.covsteer.bench.SdpSolver.Verdict;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The export's optimal value, by each solver, against closed forms. */
@ParameterizedClass
@EnumSource(SdpSolver.class)
class SdpSolverTest {
  private static final int[] FIRST = {0};

  private final SdpSolver solver;

  SdpSolverTest(SdpSolver solver) {
    this.solver = solver;
  }

  @BeforeEach
  void needsTheCommand() {
    assumeTrue(solver.isInstalled(), solver + " is not installed");
  }

  private static double[][] scalar(double value) {
    return identity(1, value);
  }

  /** x[1] = x[0] + u + w with Var x[0] = 4 and Q = R = 1. A gain K leaves 4(1 + K)² + 1. */
  private static Problem.Builder oneStep(double mean) {
    return Problem.builder(1)
        .dynamics(scalar(1), scalar(1), scalar(1))
        .cost(scalar(1), scalar(1))
        .initial(new double[] {mean}, scalar(4));
  }

  private void assertCost(double expected, Problem.Builder problem) {
    Outcome outcome = solver.solve(problem.build(), Duration.ofMinutes(1));
    assertEquals(Verdict.SOLVED, outcome.verdict(), outcome.log());
    assertEquals(expected, outcome.cost(), 1e-6 * expected);
  }

  private void assertInfeasible(Problem.Builder problem) {
    Outcome outcome = solver.solve(problem.build(), Duration.ofMinutes(1));
    assertEquals(Verdict.INFEASIBLE, outcome.verdict(), outcome.log());
  }

  @Test
  void terminalConditions() {
    // K = −1/2 and v = −2
    assertCost(4 + 1 + 9 + 4, oneStep(3).terminal(new double[] {1}, scalar(2)));
    assertCost(4 + 1, oneStep(0).terminalCovariance(scalar(2)).relation(Relation.AT_MOST));
    // K = 1/2 widens it to 10, and K = 0 stays below that.
    assertCost(4 + 1, oneStep(0).terminalCovariance(scalar(10)));
    assertCost(4, oneStep(0).terminalCovariance(scalar(10)).relation(Relation.AT_MOST));
    assertInfeasible(oneStep(0).terminalCovariance(scalar(0.5)));
  }

  @Test
  void freeEndWithDriftNominalPathAndTerminalCostIsLqr() {
    int horizon = 6;
    double a = 1.2;
    double b = 0.5;
    double c = 0.3;
    double[][] states = new double[horizon + 1][];
    double[][] inputs = new double[horizon][];
    states[horizon] = new double[] {2};
    // The cost to go is p x̃² + 2 g x̃ + h.
    double p = 5;
    double g = 0;
    double h = 0;
    for (int k = horizon - 1; k >= 0; k--) {
      states[k] = new double[] {Math.sin(k)};
      inputs[k] = new double[] {0.1 * k};
      double drift = a * states[k][0] + b * inputs[k][0] + c - states[k + 1][0];
      double s = 2 + b * b * p;
      double slope = p * drift + g;
      h += p * (0.49 + drift * drift) + 2 * g * drift - b * b * slope * slope / s;
      g = a * slope * (1 - b * b * p / s);
      p = 3 + a * a * p * (1 - b * b * p / s);
    }
    assertCost(
        p * (16 + 0.25) + 2 * g * 4 + h,
        Problem.builder(horizon)
            .dynamics(scalar(a), scalar(b), scalar(0.7))
            .drift(new double[] {c})
            .cost(scalar(3), scalar(2))
            .terminalCost(scalar(5))
            .nominal(states, inputs)
            .initial(new double[] {4}, scalar(0.25)));
  }

  @Test
  void conditionsOnOneComponentInUnitsFarApart() {
    // Two copies of the one-step system; the second, in thousandths, has the conditions.
    assertCost(
        (4 + 25) + (4 + 1 + 9 + 4),
        Problem.builder(1)
            .dynamics(identity(2, 1), diagonal(1, 1e3), diagonal(1, 1e3))
            .cost(diagonal(1, 1e-6), identity(2, 1))
            .initial(new double[] {5, 3e3}, diagonal(4, 4e6))
            .terminalMean(new double[] {1e3}, 1)
            .terminalCovariance(scalar(2e6), 1));
  }

  @Test
  void waypointsAlsoWhereTheyRepeatTheStartOrTheTarget() {
    // Without noise or Q: two steps of 2 to the waypoint, then two of −1.
    Problem.Builder problem =
        Problem.builder(4)
            .dynamics(scalar(1), scalar(1), scalar(0))
            .cost(scalar(0), scalar(1))
            .initial(new double[] {1}, scalar(0))
            .terminalMean(new double[] {3})
            .constraint(Constraint.waypoint(0, FIRST, new double[] {1}))
            .constraint(Constraint.waypoint(2, FIRST, new double[] {5}))
            .constraint(Constraint.waypoint(4, FIRST, new double[] {3}));
    assertCost(4 + 4 + 1 + 1, problem);
    assertInfeasible(problem.constraint(Constraint.waypoint(0, FIRST, new double[] {2})));
  }

  @Test
  void covarianceBounds() {
    Constraint state = Constraint.covarianceBound(Variable.STATE, FIRST, scalar(2)).withSteps(1, 1);
    assertCost(4 + 1, oneStep(0).constraint(state));
    // Qf = 1 asks for K = −1/2, and the bound allows −1/4.
    Constraint input = Constraint.covarianceBound(Variable.CONTROL, FIRST, scalar(0.25));
    assertCost(4 + 0.25 + 3.25, oneStep(0).terminalCost(scalar(1)).constraint(input));
  }

  @Test
  void tangentsOfChanceConstraints() {
    // Cantelli's factor is 2 at a risk of 0.2, so at σ = 1 the tangent is Σ + μ + 1 ≤ 4, with μ =
    // 1.
    Constraint state =
        Constraint.chance(Variable.STATE, new double[] {1}, 4, 0.2)
            .withBound(TailBound.CANTELLI)
            .withReference(1)
            .withSteps(1, 1);
    assertCost(4 + 1 + 9 + 4, oneStep(3).terminalMean(new double[] {1}).constraint(state));
    // The Gaussian factor is 1 at this risk: Y/4 − v + 1 ≤ 3.0625 with v = −2 allows Y = 1/4.
    Constraint input =
        Constraint.chance(Variable.CONTROL, new double[] {-1}, 3.0625, 0.15865525393145707)
            .withReference(4);
    assertCost(
        (4 + 0.25 + 3.25) + (9 + 4 + 1),
        oneStep(3).terminalCost(scalar(1)).terminalMean(new double[] {1}).constraint(input));
  }

  @Test
  void knownStartThatNeedsARandomInput() {
    assertCost(2, oneStep(0).initial(new double[1], scalar(0)).terminalCovariance(scalar(3)));
  }
}
