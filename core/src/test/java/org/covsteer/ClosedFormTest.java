package org.covsteer;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.optimal;
import static org.covsteer.Outcomes.solved;
import static org.covsteer.Variable.STATE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Scalar problems, whose optima are known. */
class ClosedFormTest {
  @Property(tries = 100, seed = "31")
  void oneStep(
      @ForAll @DoubleRange(min = 0.2, max = 2) double a,
      @ForAll @DoubleRange(min = 0.1, max = 3) double b,
      @ForAll @DoubleRange(min = 0, max = 1) double d,
      @ForAll @DoubleRange(min = 0.1, max = 3) double closedLoop,
      @ForAll Engine engine) {
    // (a + bK)² σ² + d² is the target, and the cheaper root has a + bK > 0.
    double start = 2;
    double gain = (closedLoop - a) / b;
    double v = (1 - a * 3) / b;
    double target = closedLoop * closedLoop * start + d * d;
    Problem problem = new Scalar(1, a, b, d, 0.5, 4, start).steering(3, 1, target).build();
    Solution solution = optimal(new Solver().withEngine(engine), problem);
    assertClose(0.5 * (start + 9) + 4 * (gain * gain * start + v * v), solution.cost(), 1e-5);
    assertEquals(gain, solution.policy().gain(0)[0][0], 1e-4);
    assertEquals(v + gain, solution.policy().control(0, new double[] {4})[0], 1e-4);
  }

  @Property(tries = 100, seed = "32")
  void withoutNoiseTheDeviationMovesLikeAMean(
      @ForAll @IntRange(min = 1, max = 15) int horizon,
      @ForAll @DoubleRange(min = 0.7, max = 1.3) double a,
      @ForAll @DoubleRange(min = 0.1, max = 4) double deviation,
      @ForAll Engine engine) {
    Scalar system = new Scalar(horizon, a, 0.5, 0, 0, 2, 1);
    Problem problem = system.steering(2, -1, deviation * deviation).build();
    double cost = system.effort(deviation - system.decay()) + system.effort(1 + 2 * system.decay());
    assertClose(cost, optimal(new Solver().withEngine(engine), problem).cost(), 1e-6);
  }

  @Property(tries = 100, seed = "33")
  void aRegulatorIsOptimalForItsOwnFinalVariance(
      @ForAll @IntRange(min = 1, max = 30) int horizon,
      @ForAll @DoubleRange(min = -1.5, max = 1.5) double a,
      @ForAll @DoubleRange(min = 0.1, max = 10) double weight,
      @ForAll Relation relation) {
    Scalar system = new Scalar(horizon, a, 0.7, 0.3, 0.4, 1.5, 2);
    Scalar.Regulated known = system.regulated(weight);
    Solution solution = optimal(system.steering(0, 0, known.variance()).relation(relation));
    assertClose(known.cost(), solution.cost(), 1e-6);
  }

  @Test
  void aTerminalCostWithAFreeEndGivesTheRegulator() {
    Scalar system = new Scalar(12, 1.1, 0.7, 0.3, 0.4, 1.5, 2);
    Scalar.Regulated known = system.regulated(6);
    Solution solution = optimal(system.from(0).terminalCost(diagonal(6)));
    assertClose(known.cost() + 6 * known.variance(), solution.cost(), 1e-9);
  }

  @Test
  void driftAndAWaypointSplitThePathIntoStraightLines() {
    // 0 to 6 in 4 steps, then to 0 in 6, against a drift of 0.5 a step.
    Solution solution =
        optimal(
            new Scalar(10, 1, 1, 0.1, 0, 1, 1)
                .from(0)
                .drift(new double[] {0.5})
                .constraint(Constraint.waypoint(4, new int[] {0}, new double[] {6}))
                .terminalMean(new double[] {0}));
    assertClose(4 * 1 * 1 + 6 * 1.5 * 1.5, solution.cost(), 1e-7);
  }

  @Test
  void aCovarianceBoundActsAsATargetOnTheWay() {
    Constraint late =
        Constraint.covarianceBound(STATE, new int[] {0}, diagonal(0.25)).withSteps(5, 9);
    Solution solution = optimal(new Scalar(9, 1, 1, 0, 0, 1, 4).from(0).constraint(late));
    assertClose((2 - 0.5) * (2 - 0.5) / 5, solution.cost(), 1e-6);
  }

  @ParameterizedTest
  @EnumSource(TailBound.class)
  void anExactChanceConstraintSharesTheMoveBetweenMeanAndDeviation(TailBound bound) {
    // From m = σ = 1 to the nearest point of m + zσ ≤ 1.5, in 4 equal steps.
    double z = bound == TailBound.GAUSSIAN ? 1.2815515655446004 : 3;
    Polytope wall = Constraint.chance(STATE, new double[] {1}, 1.5, 0.1).withBound(bound);
    Scalar system = new Scalar(4, 1, 1, 0, 0, 1, 1);
    Solution solution = solved(system.from(1).constraint(wall.withSteps(4, 4)));
    assertClose((z - 0.5) * (z - 0.5) / (1 + z * z) / 4, solution.cost(), 1e-5);
    assertClose(0.1, solution.prediction().constraints().get(0).risk(), 1e-4);
  }
}
