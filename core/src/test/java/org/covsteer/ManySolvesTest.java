package org.covsteer;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.assertSamePolicy;
import static org.covsteer.Outcomes.optimal;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Batches, re-solves and threads give the answers of a plain solve. */
class ManySolvesTest {
  private static Problem movedTo(Problem.Builder problem, double place) {
    return problem.initial(new double[] {place, 0}, identity(2, 0.04)).build();
  }

  private static void assertIdentical(Solution expected, Solution actual) {
    assertEquals(expected.status(), actual.status());
    assertEquals(expected.cost(), actual.cost());
    if (expected.hasPolicy()) {
      assertSamePolicy(expected.policy(), actual.policy(), 0);
    }
  }

  /** Both engines, exact chance constraints, and starts too far away for the speed limit. */
  private static List<Problem> batch() {
    List<Problem> problems = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      problems.add(new RandomSystem(i).steering(Relation.EQUAL).build());
      problems.add(movedTo(Cart.limited(), 3 + 3 * i));
      problems.add(movedTo(Cart.parked().constraint(Cart.speedLimit(0.05)), 3 + i));
    }
    return problems;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aBatchReturnsEachAnswerInOrder(int threads) {
    List<Problem> problems = batch();
    List<Solution> solutions = new Solver().withThreads(threads).solveAll(problems);
    assertEquals(problems.size(), solutions.size());
    assertTrue(solutions.stream().anyMatch(solution -> solution.status() == Status.INFEASIBLE));
    for (int i = 0; i < problems.size(); i++) {
      assertIdentical(new Solver().solve(problems.get(i)), solutions.get(i));
    }
    assertEquals(List.of(), new Solver().withThreads(threads).solveAll(List.of()));
  }

  @Test
  void threadsMayShareASolver() {
    Solver solver = new Solver();
    List<Problem> problems = batch();
    List<Solution> together = problems.parallelStream().map(solver::solve).toList();
    for (int i = 0; i < problems.size(); i++) {
      assertIdentical(solver.solve(problems.get(i)), together.get(i));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NEWTON", "INTERIOR_POINT"})
  void aLargeSolveIsTheSameOnAnyNumberOfThreads(Engine engine) {
    int axes = engine == Engine.NEWTON ? 20 : 8;
    Problem problem =
        Problem.builder(12)
            .dynamics(
                Matrices.perAxis(axes, Cart.A),
                Matrices.perAxis(axes, Cart.B),
                identity(2 * axes, Cart.NOISE))
            .cost(identity(2 * axes, 1), identity(axes, 1))
            .initial(
                new double[2 * axes], diagonal(new Random(2).doubles(2L * axes, 1, 2).toArray()))
            .terminalCovariance(identity(2 * axes, 0.03))
            .build();
    Solver solver = new Solver().withEngine(engine);
    assertIdentical(
        optimal(solver.withThreads(1), problem), optimal(solver.withThreads(3), problem));
  }

  @Test
  void aReSolveFindsTheSameOptimum() {
    Solver solver = new Solver();
    Problem.Builder exact = Cart.parked().constraint(Cart.speedLimit(0.05));
    for (Problem.Builder problem : List.of(Cart.parked(), Cart.limited(), exact)) {
      Solution earlier = solver.solve(problem.build());
      Problem moved = movedTo(problem.terminalCovariance(identity(2, 0.018)), 5.3);
      Solution cold = solver.solve(moved);
      Solution warm = solver.solve(moved, earlier);
      assertTrue(cold.hasPolicy(), cold.message());
      assertEquals(cold.status(), warm.status(), warm.message());
      assertClose(cold.cost(), warm.cost(), 1e-6);
    }
  }

  @Test
  void aReSolveOfAMovedMeanTakesFewerIterations() {
    RandomSystem system = new RandomSystem(3);
    Problem.Builder problem = system.steering(Relation.EQUAL);
    Solution earlier = optimal(problem);
    Solution warm = new Solver().solve(problem.terminalMean(system.startMean).build(), earlier);
    assertEquals(Status.OPTIMAL, warm.status(), warm.message());
    assertTrue(warm.iterations() < earlier.iterations());
  }

  @Test
  void anEarlierSolutionThatDoesNotFitDoesNoHarm() {
    Solver solver = new Solver();
    Problem tooFar = movedTo(Cart.limited(), 50);
    Solution fresh = optimal(Cart.limited());
    Solution otherSize = optimal(new RandomSystem(3).steering(Relation.EQUAL));
    for (Solution earlier : List.of(otherSize, optimal(Cart.free()), solver.solve(tooFar))) {
      assertClose(fresh.cost(), solver.solve(Cart.limited().build(), earlier).cost(), 1e-6);
    }
    assertEquals(Status.INFEASIBLE, solver.solve(tooFar, fresh).status());
  }
}
