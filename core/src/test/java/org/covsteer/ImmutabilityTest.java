package org.covsteer;

import static org.covsteer.Matrices.identity;
import static org.covsteer.Outcomes.optimal;
import static org.covsteer.Variable.STATE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Nothing that a caller passes in or gets back can change an object afterwards. */
class ImmutabilityTest {
  private static void spoil(double[]... rows) {
    Arrays.stream(rows).forEach(row -> Arrays.fill(row, Double.NaN));
  }

  /** Spoils what a getter returns, and requires the next call to return the same as before. */
  private static void assertCopied(Supplier<double[][]> getter) {
    String before = Arrays.deepToString(getter.get());
    spoil(getter.get());
    assertEquals(before, Arrays.deepToString(getter.get()));
  }

  @Test
  void argumentsAreCopiedWhenGiven() {
    double[][] a = {{1, 0.5}, {0, 1}};
    double[][] weight = identity(2, 1);
    double[][] target = identity(2, 0.02);
    double[] mean = {5, 0};
    double[] normal = {0, -1};
    Problem.Builder builder =
        Cart.parked()
            .dynamics(a, Cart.B, identity(2, Cart.NOISE))
            .cost(weight, identity(1, 1))
            .initial(mean, identity(2, 0.04))
            .terminalCovariance(target)
            .constraint(Constraint.chance(STATE, normal, 1, 0.05).withReference(target));
    spoil(a[0], weight[0], target[1], mean, normal);
    assertEquals(optimal(Cart.limited()).cost(), optimal(builder).cost());
  }

  @Test
  void problemsReturnCopies() {
    Problem problem = Cart.limited().build();
    Polytope limit = (Polytope) problem.constraints().get(0);
    assertCopied(() -> problem.a(3));
    assertCopied(() -> problem.b(3));
    assertCopied(() -> problem.d(3));
    assertCopied(() -> problem.q(3));
    assertCopied(() -> problem.r(3));
    assertCopied(problem::terminalCost);
    assertCopied(problem::initialCovariance);
    assertCopied(() -> problem.terminalCovariance().orElseThrow().atMost());
    assertCopied(limit::a);
    assertCopied(() -> limit.reference().orElseThrow());
    assertCopied(() -> new double[][] {problem.c(3), problem.initialMean(), limit.b()});
    assertCopied(() -> new double[][] {problem.nominalState(3), problem.nominalInput(3)});
    assertCopied(() -> new double[][] {problem.terminalMean().orElseThrow().mean()});
    assertThrows(UnsupportedOperationException.class, () -> problem.constraints().clear());
  }

  @Test
  void solutionsReturnCopies() {
    Solution solution = optimal(Cart.limited());
    Policy policy = solution.policy();
    Prediction path = solution.prediction();
    assertCopied(() -> policy.gain(3));
    assertCopied(() -> path.covariance(3));
    assertCopied(() -> path.inputCovariance(3));
    assertCopied(() -> new double[][] {policy.feedforward(3), policy.mean(3)});
    assertCopied(() -> new double[][] {path.mean(3), path.inputMean(3)});
    assertCopied(() -> new double[][] {policy.control(3, new double[2])});
    assertThrows(UnsupportedOperationException.class, () -> solution.history().clear());
    assertThrows(UnsupportedOperationException.class, () -> path.constraints().clear());
  }

  @Test
  void buildersDoNotReachIntoBuiltProblems() {
    Problem.Builder builder = Cart.parked();
    Problem problem = builder.build();
    builder.constraint(Cart.speedLimit(0.1)).relation(Relation.EQUAL);
    problem.toBuilder().constraint(Cart.speedLimit(0.1)).description("changed");
    assertEquals(List.of(), problem.toBuilder().build().constraints());
    assertEquals(Relation.AT_MOST, problem.relation());
    assertEquals("", problem.description());
  }

  @Test
  void withersLeaveTheOriginal() {
    Polytope limit = Cart.speedLimit(0.1);
    assertTrue(limit.withSteps(2, 3).withName("slow").withJointRisk().withReference(1).isJoint());
    assertEquals(0, limit.firstStep());
    assertEquals("", limit.name());
    assertFalse(limit.isJoint() || limit.reference().isPresent());
    Solver solver = new Solver();
    Problem problem = Cart.limited().build();
    assertEquals(Status.NOT_CONVERGED, solver.withMaxIterations(1).solve(problem).status());
    assertEquals(Status.OPTIMAL, solver.solve(problem).status());
  }
}
