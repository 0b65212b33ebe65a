package org.covsteer;

import static org.covsteer.Outcomes.optimal;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.hipparchus.linear.RealMatrix;

/** The paper's three theorems: with invertible A, feedback alone attains the relaxed optimum. */
class TightRelaxationTest {
  private static final Solver RELAXATION = new Solver().withEngine(Engine.INTERIOR_POINT);

  private static Solution assertTight(RandomSystem system, Problem.Builder problem) {
    Solution solution = optimal(RELAXATION, problem.build());
    assertFalse(solution.policy().hasInputNoise(), solution.message());
    assertEquals(0, solution.relaxationGap(), 1e-5);
    RealMatrix predicted = createRealMatrix(solution.prediction().covariance(system.horizon));
    assertEquals(0, system.endUnder(solution.policy()).subtract(predicted).getNorm1(), 1e-9);
    return solution;
  }

  @Property(tries = 40, seed = "21", shrinking = ShrinkingMode.OFF)
  void withAnEqualTarget(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed);
    Policy policy = assertTight(system, system.steering(Relation.EQUAL)).policy();
    double miss = system.endUnder(policy).subtract(system.end).getNorm1();
    assertEquals(0, miss, 1e-6 * system.end.getNorm1());
  }

  @Property(tries = 40, seed = "22", shrinking = ShrinkingMode.OFF)
  void withAnUpperBound(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed);
    double bounded = assertTight(system, system.steering(Relation.AT_MOST)).cost();
    assertTrue(bounded <= optimal(system.steering(Relation.EQUAL)).cost() * (1 + 1e-6));
  }

  @Property(tries = 40, seed = "23", shrinking = ShrinkingMode.OFF)
  void withLinearisedChanceConstraints(@ForAll long seed, @ForAll Relation relation) {
    RandomSystem system = new RandomSystem(seed);
    Polytope box = system.inputBox(system.inputLimit()).withReference(system.inputVariance);
    Solution solution = assertTight(system, system.steering(relation).constraint(box));
    assertTrue(solution.prediction().constraints().get(0).risk() <= 0.05 * (1 + 1e-5));
  }
}
