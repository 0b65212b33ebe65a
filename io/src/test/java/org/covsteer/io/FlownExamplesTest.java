package org.covsteer.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.covsteer.ConstraintReport;
import org.covsteer.Polytope;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.Solver;
import org.covsteer.Status;
import org.covsteer.simulation.Observation;
import org.covsteer.simulation.Simulation;
import org.covsteer.simulation.Simulator;
import org.covsteer.simulation.Verdict;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The examples, from the file through the solver to a simulation. */
class FlownExamplesTest {
  private static Problem example(String name) {
    return ProblemFiles.read(Path.of("../examples", name + ".yaml"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"planar", "rendezvous"})
  void observedRatesAgreeWithThePredictedOnes(String name) {
    Problem problem = example(name);
    Solution solution = new Solver().solve(problem);
    assertNotEquals(Status.NOT_CONVERGED, solution.status());
    int samples = 20_000;
    Simulation run = new Simulator().withSamples(samples).simulate(problem, solution.policy());
    for (int i = 0; i < problem.constraints().size(); i++) {
      ConstraintReport predicted = solution.prediction().constraints().get(i);
      Observation seen = run.constraints().get(i);
      assertNotEquals(Verdict.BROKEN, seen.verdict());
      if (seen.constraint() instanceof Polytope faces) {
        for (int k = faces.firstStep(); k <= faces.lastStep(); k++) {
          double error = Math.sqrt(predicted.risk(k) / samples) + 0.5 / samples;
          assertEquals(predicted.risk(k), seen.estimate(k).value(), 5 * error, "step " + k);
        }
      }
    }
  }

  @Test
  void quadrotorStaysInItsTubeOnTheNonlinearModel() {
    Problem problem = example("quadrotor");
    Solution solution = new Solver().solve(problem);
    assertEquals(Status.OPTIMAL, solution.status());
    assertEquals(80.8897, solution.cost(), 1e-4);
    Simulation run = new Simulator().withSamples(1000).simulate(problem, solution.policy());
    assertEquals(0, run.diverged());
    assertNotEquals(Verdict.BROKEN, run.constraints().get(0).verdict());
    assertTrue(run.targets().get(0).estimate().value() < 0.005);
  }
}
