package org.covsteer.nonlinear;

import static org.covsteer.nonlinear.Assert.built;
import static org.covsteer.nonlinear.Assert.close;
import static org.covsteer.nonlinear.Assert.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.covsteer.Matrices;
import org.covsteer.Problem;
import org.covsteer.Relation;
import org.covsteer.Solver;
import org.covsteer.simulation.Simulation;
import org.covsteer.simulation.Simulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NonlinearModelTest {
  private static final NonlinearModel PENDULUM =
      NonlinearModel.of(
          1,
          (x, u, w) ->
              new Scalar[] {x[1], x[0].sin().times(-9).plus(u[0].plus(w[0]).times(x[0].cos()))});

  /** It does not satisfy the dynamics. */
  private static final double[][] STATES = {{0.7, -0.2}, {2, 1}};

  private static final double[][] INPUTS = {{0.4}};

  private static Problem about(NonlinearModel model) {
    return built(model.linearise(0.1, STATES, INPUTS), 2, 1);
  }

  @Test
  void eulerStepHasTheJacobiansWorkedByHand() {
    Problem problem = about(PENDULUM);
    double stiffness = -9 * Math.cos(0.7) - 0.4 * Math.sin(0.7);
    close(new double[][] {{1, 0.1}, {0.1 * stiffness, 1}}, problem.a(0), 1e-15, 0);
    close(new double[][] {{0}, {0.1 * Math.cos(0.7)}}, problem.b(0), 1e-15, 0);
    close(problem.b(0), problem.d(0), 0, 0);
  }

  @Test
  void driftLeadsWhereThePlantGoesAndNotWhereTheNominalPathDoes() {
    Problem problem = about(PENDULUM);
    double[] truth = {0.68, -0.2 + 0.1 * (-9 * Math.sin(0.7) + 0.4 * Math.cos(0.7))};
    for (int i = 0; i < 2; i++) {
      double[] a = problem.a(0)[i];
      double linear = a[0] * 0.7 - a[1] * 0.2 + problem.b(0)[i][0] * 0.4 + problem.c(0)[i];
      assertEquals(truth[i], linear, 1e-15);
    }
    double[] flown = problem.plant().orElseThrow().step(0, STATES[0], INPUTS[0], new double[1]);
    assertArrayEquals(truth, flown, 1e-15);
    assertArrayEquals(STATES[1], problem.nominalState(1));
  }

  @Test
  void rk4IsTheTaylorPolynomialOfALinearSystem() {
    NonlinearModel decay =
        NonlinearModel.of(0, (x, u, w) -> new Scalar[] {x[0].times(-2).plus(u[0])})
            .withIntegrator(Integrator.RK4);
    Problem problem = built(decay.linearise(0.1, new double[2][1], new double[1][1]), 1, 1);
    double z = -0.2;
    double taylor = 1 + z + z * z / 2 + z * z * z / 6 + z * z * z * z / 24;
    assertEquals(taylor, problem.a(0)[0][0], 1e-15);
    assertEquals((1 - taylor) / 2, problem.b(0)[0][0], 1e-15);
    assertEquals(taylor * taylor, decay.path(0.1, new double[] {1}, new double[2][1])[2][0], 1e-15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-3, 1, 1e3, 1e6})
  void centralDifferencesMatchExactDerivativesInAnyUnits(double unit) {
    NonlinearModel plain =
        NonlinearModel.ofPlain(
            1,
            (x, u, w) ->
                new double[] {
                  unit * x[1], -9 * Math.sin(x[0] / unit) + (u[0] + w[0]) * Math.cos(x[0] / unit)
                });
    double[][] states = {{0.7 * unit, -0.2}, {0, 0}};
    for (Integrator integrator : Integrator.values()) {
      Problem exact = about(PENDULUM.withIntegrator(integrator));
      Problem found = built(plain.withIntegrator(integrator).linearise(0.1, states, INPUTS), 2, 1);
      double[][] a = exact.a(0);
      double[][] b = exact.b(0);
      a[0][1] *= unit;
      a[1][0] /= unit;
      b[0][0] *= unit;
      close(a, found.a(0), 1e-8, 0);
      close(b, found.b(0), 1e-8, 0);
      close(b, found.d(0), 1e-8, 0);
    }
  }

  @Test
  void quadraticDragIsFlatAtRest() {
    NonlinearModel exact =
        NonlinearModel.of(
            0, (x, u, w) -> new Scalar[] {u[0].minus(x[0].times(x[0]).sqrt().times(x[0]))});
    NonlinearModel plain =
        NonlinearModel.ofPlain(0, (x, u, w) -> new double[] {u[0] - Math.abs(x[0]) * x[0]});
    double[][] rest = new double[2][1];
    assertEquals(1, built(exact.linearise(0.1, rest, INPUTS), 1, 1).a(0)[0][0]);
    assertEquals(1, built(plain.linearise(0.1, rest, INPUTS), 1, 1).a(0)[0][0], 1e-6);
  }

  @Test
  void extraNoiseWidensTheModelButNotThePlant() {
    Problem problem = about(PENDULUM.withExtraNoise(Matrices.diagonal(2, 3)));
    close(new double[][] {{0, 2, 0}, {0.1 * Math.cos(0.7), 0, 3}}, problem.d(0), 1e-15, 0);
    assertArrayEquals(
        about(PENDULUM).plant().orElseThrow().step(0, STATES[0], INPUTS[0], new double[] {1}),
        problem.plant().orElseThrow().step(0, STATES[0], INPUTS[0], new double[] {1, 5, 5}));
  }

  @Test
  void pendulumIsSteeredToItsTargetInItsOwnCoordinates() {
    NonlinearModel pendulum =
        NonlinearModel.of(
                1,
                (x, u, w) ->
                    new Scalar[] {x[1], x[0].sin().times(-9.81).plus(u[0]).plus(w[0].times(0.2))})
            .withIntegrator(Integrator.RK4);
    double[][] torques = new double[40][];
    Arrays.fill(torques, new double[] {4});
    double[][] path = pendulum.path(0.05, new double[] {0, 0}, torques);
    // The second nominal path has the wrong torque, which the drift must make good.
    for (double[][] inputs : List.of(torques, new double[40][1])) {
      Problem problem =
          pendulum
              .linearise(0.05, path, inputs)
              .cost(Matrices.identity(2, 1000), Matrices.identity(1, 0.1))
              .initial(path[0], Matrices.identity(2, 1e-2))
              .terminal(path[40], Matrices.identity(2, 1e-3))
              .relation(Relation.AT_MOST)
              .build();
      Simulation flown =
          new Simulator().withSamples(2000).simulate(problem, new Solver().solve(problem).policy());
      assertArrayEquals(path[40], flown.mean(40), 3e-3);
      double predicted = flown.prediction().covariance(40)[1][1];
      assertEquals(predicted, flown.covariance(40)[1][1], 0.12 * predicted);
    }
  }

  @Test
  void faultsAreNamed() {
    refused("model.timeStep", "positive", () -> PENDULUM.linearise(0, STATES, INPUTS));
    refused("nominal.states", "one more", () -> PENDULUM.linearise(1, STATES, new double[2][1]));
    refused("model.extraNoise", "each state", () -> about(PENDULUM.withExtraNoise(INPUTS)));
    refused("model.derivative", "1 entry", () -> about(NonlinearModel.of(0, (x, u, w) -> u)));
    refused(
        "model.derivative",
        "NaN for state 1 at step 0",
        () -> about(NonlinearModel.of(0, (x, u, w) -> new Scalar[] {x[1], x[1].log()})));
    refused(
        "model.derivative",
        "no finite slope for state 0 at step 0",
        () -> about(NonlinearModel.of(1, (x, u, w) -> new Scalar[] {w[0].sqrt(), x[1]})));
  }
}
