package org.covsteer.nonlinear;

import static org.covsteer.nonlinear.Assert.built;
import static org.covsteer.nonlinear.Assert.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsteer.Problem;
import org.junit.jupiter.api.Test;

class QuadrotorTest {
  private static Quadrotor.Builder from(int horizon, double timeStep) {
    return Quadrotor.builder(horizon, timeStep).start(0, 0, 0);
  }

  @Test
  void nominalInputsFlyThroughTheWaypointsAndComeToRest() {
    Quadrotor quadrotor =
        from(300, 0.01)
            .mass(1.7)
            .waypoint(200, 2, -1, 1)
            .waypoint(100, 1, 1, 0.5)
            .end(3, 0, 1)
            .build();
    Problem problem = built(quadrotor.linearise(), 9, 4);
    double[][] inputs =
        IntStream.range(0, 300).mapToObj(problem::nominalInput).toArray(double[][]::new);
    double[][] flown = quadrotor.model().path(0.01, new double[9], inputs);
    for (int k = 0; k <= 300; k++) {
      assertArrayEquals(quadrotor.nominalState(k), flown[k], 1e-11);
    }
    assertArrayEquals(new double[] {1, 1, 0.5}, Arrays.copyOf(flown[100], 3), 1e-11);
    assertArrayEquals(new double[] {2, -1, 1}, Arrays.copyOf(flown[200], 3), 1e-11);
    assertArrayEquals(new double[] {3, 0, 1, 0, 0, 0, 0, 0, 0}, flown[300], 1e-11);
    assertEquals(List.of(100, 200), ((Quadrotor) problem.plant().orElseThrow()).waypointSteps());
    assertArrayEquals(flown[8], quadrotor.step(7, flown[7], inputs[7], new double[6]));
    assertEquals(1.7 * 9.81, inputs[0][0], 1e-12);
  }

  @Test
  void pathTendsToTheQuinticOfContinuousTime() {
    Quadrotor quadrotor = from(4000, 0.001).end(1, 0, 0).build();
    for (int k = 0; k <= 4000; k += 250) {
      double s = k / 4000.0;
      assertEquals(s * s * s * (10 - 15 * s + 6 * s * s), quadrotor.nominalState(k)[0], 1e-3);
    }
  }

  @Test
  void manyWaypointsAreAllMet() {
    Quadrotor.Builder builder = from(5000, 0.02).end(0, 0, 0);
    for (int k = 50; k < 5000; k += 50) {
      builder.waypoint(k, Math.sin(k), Math.cos(k), 0);
    }
    Quadrotor quadrotor = builder.build();
    for (int k = 50; k < 5000; k += 50) {
      assertEquals(Math.sin(k), quadrotor.nominalState(k)[0], 1e-7);
    }
  }

  @Property(tries = 20, seed = "3")
  void theFlownEquationsAreTheLinearisedOnes(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = random.doubles(9, -1, 1).toArray();
    double[] u = random.doubles(4, -9, 9).toArray();
    double[] w = random.doubles(6, -2, 2).toArray();
    QuadrotorDynamics dynamics = new QuadrotorDynamics(1.3, 9.7, 0.8, 0.4);
    assertArrayEquals(
        AutomaticDerivatives.plain(dynamics).derivative(x, u, w),
        dynamics.derivative(x, u, w),
        1e-13);
  }

  @Test
  void thrustTurnsWithYaw() {
    // Heading along y, a pitch pushes along y and a roll along x.
    double[] state = {0, 0, 0, 0, 0, 0, 0.2, 0.3, Math.PI / 2};
    NonlinearModel model = from(3, 1).mass(2).end(0, 0, 0).build().model();
    double[] next = model.path(1, state, new double[][] {{2, 0, 0, 0}})[1];
    double[] push = {
      Math.sin(0.2), Math.cos(0.2) * Math.sin(0.3), Math.cos(0.2) * Math.cos(0.3) - 9.81
    };
    assertArrayEquals(push, Arrays.copyOfRange(next, 3, 6), 1e-14);
  }

  /** A drop of 10 m in 1 s starts with a jerk near 600 m/s³, so it passes −g at 0.016 s. */
  @Test
  void singularPathsAreRefusedAtTheirStep() {
    refused("model.waypoints", "free fall at step 2 ", from(100, 0.01).end(0, 0, -10)::build);
    refused("model.waypoints", "90° at step 2 ", from(100, 0.01).end(10, 0, -10)::build);
    refused("model.waypoints", "90° at step 2 ", from(100, 0.01).end(0, 10, -10)::build);
  }

  @Test
  void faultsAreNamed() {
    refused("horizon", "at least 3", () -> from(2, 1));
    refused("model.mass", "positive", () -> from(9, 1).mass(0));
    refused("model.rateNoise", "positive", () -> from(9, 1).rateNoise(-1));
    refused("model.end", "missing", from(9, 1)::build);
    refused("model.waypoints[0].step", "3 to 8", () -> from(9, 1).waypoint(9, 0, 0, 0));
    refused("model.waypoints[0].position", "x, y and z", () -> from(9, 1).waypoint(4, 0, 0));
    refused(
        "model.waypoints[1].step",
        "twice",
        () -> from(9, 1).waypoint(4, 0, 0, 0).waypoint(4, 1, 0, 0));
  }
}
