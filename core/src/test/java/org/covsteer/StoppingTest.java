package org.covsteer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits on iterations and time, the listener, interruption and the tolerance. */
class StoppingTest {
  private static final Problem LIMITED = Cart.limited().build();
  private static final Problem STEERED = new RandomSystem(3).steering(Relation.EQUAL).build();
  private static final Problem EXACT = Cart.parked().constraint(Cart.speedLimit(0.05)).build();

  static List<Problem> problems() {
    return List.of(LIMITED, STEERED, EXACT);
  }

  private static void assertStopped(Solution solution, String reason) {
    assertEquals(Status.NOT_CONVERGED, solution.status(), solution.message());
    assertTrue(solution.message().contains(reason), solution.message());
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theIterationLimitHoldsAndLeavesAValidBound(Problem problem) {
    Solution solution = new Solver().withMaxIterations(2).solve(problem);
    assertStopped(solution, "iteration");
    assertEquals(2, solution.iterations());
    assertTrue(solution.costLowerBound() <= new Solver().solve(problem).cost());
  }

  @Test
  void aPolicyFromAStoppedSolveMeetsTheConstraints() {
    Solution whole = new Solver().solve(EXACT);
    for (int limit = 1; limit < whole.iterations(); limit += 3) {
      Solution cut = new Solver().withMaxIterations(limit).solve(EXACT);
      assertNotEquals(Status.INFEASIBLE, cut.status());
      assertTrue(cut.iterations() <= limit);
      assertTrue(cut.costLowerBound() <= whole.cost());
      assertTrue(!cut.hasPolicy() || Prediction.of(EXACT, cut.policy()).violation() <= 1e-7);
    }
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theTimeLimitHolds(Problem problem) {
    Solution solution = new Solver().withTimeLimit(Duration.ofNanos(1)).solve(problem);
    assertStopped(solution, "time");
    assertTrue(solution.iterations() <= 1);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theListenerHearsEveryIterationOnTheCallingThread(Problem problem) {
    Thread caller = Thread.currentThread();
    List<Integer> heard = new ArrayList<>();
    Consumer<Progress> listener =
        progress -> {
          assertEquals(caller, Thread.currentThread());
          assertFalse(progress.phase().isBlank());
          heard.add(progress.iteration());
        };
    Solution solution = new Solver().withListener(listener).solve(problem);
    assertTrue(solution.iterations() > 2);
    assertEquals(IntStream.rangeClosed(1, solution.iterations()).boxed().toList(), heard);
    assertEquals(heard, solution.history().stream().map(Progress::iteration).toList());
  }

  @ParameterizedTest
  @MethodSource("problems")
  void anInterruptStopsTheSolveAndStaysSet(Problem problem) {
    Solver solver = new Solver().withListener(progress -> Thread.currentThread().interrupt());
    Solution solution;
    try {
      solution = solver.solve(problem);
    } finally {
      assertTrue(Thread.interrupted());
    }
    assertStopped(solution, "nterrupt");
    assertTrue(solution.iterations() <= 2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-9})
  void theToleranceBoundsTheViolationAndTheGap(double tolerance) {
    for (Problem problem : List.of(LIMITED, STEERED)) {
      Solution solution = new Solver().withTolerance(tolerance).solve(problem);
      assertEquals(Status.OPTIMAL, solution.status(), solution.message());
      assertTrue(solution.prediction().violation() <= tolerance);
      assertTrue(solution.cost() - solution.costLowerBound() <= tolerance * solution.cost());
    }
  }
}
