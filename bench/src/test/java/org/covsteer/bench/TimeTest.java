package org.covsteer.bench;

import static org.covsteer.Matrices.identity;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.Solver;
import org.junit.jupiter.api.Test;

class TimeTest {
  private static Solution steerTo(double variance) {
    double[][] one = identity(1, 1);
    return new Solver()
        .solve(
            Problem.builder(1)
                .dynamics(one, one, one)
                .cost(one, one)
                .initial(new double[1], identity(1, 4))
                .terminalCovariance(identity(1, variance))
                .build());
  }

  @Test
  void onlyASolvedProblemIsTimed() {
    assertEquals(5, Time.solved(steerTo(2)).cost(), 1e-6);
    Time.Unsolved failure = assertThrows(Time.Unsolved.class, () -> Time.solved(steerTo(0.5)));
    assertTrue(failure.getMessage().startsWith("INFEASIBLE"), failure.getMessage());
  }
}
