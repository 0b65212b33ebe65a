package org.covsteer.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.covsteer.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSectionsTest {
  private static final Path QUADROTOR = Path.of("../examples/quadrotor.yaml");

  @TempDir Path folder;

  private Problem read(String text) throws IOException {
    return ProblemFiles.read(Files.writeString(folder.resolve("problem.yaml"), text));
  }

  @Test
  void quadrotorMatchesAnIndependentLinearisation() {
    Path reference = Path.of("../../shared/cases/quadrotor-linearised.json");
    if (!Files.exists(reference)) {
      String notice = "Skipping the quadrotor's comparison: there is no " + reference;
      System.err.println(notice);
      abort(notice);
    }
    Problem theirs = ProblemFiles.read(reference);
    Problem ours = ProblemFiles.read(QUADROTOR);
    assertEquals(theirs.horizon(), ours.horizon());
    for (int k = 0; k < ours.horizon(); k++) {
      for (int i = 0; i < 9; i++) {
        assertArrayEquals(theirs.a(k)[i], ours.a(k)[i], 1e-8, "A at step " + k);
        assertArrayEquals(theirs.b(k)[i], ours.b(k)[i], 1e-8, "B at step " + k);
        assertArrayEquals(theirs.d(k)[i], ours.d(k)[i], 1e-8, "D at step " + k);
      }
    }
  }

  @Test
  void quadrotorBringsNamesMeansAndAPlant() {
    Problem problem = ProblemFiles.read(QUADROTOR);
    assertEquals("roll", problem.states().get(6));
    assertArrayEquals(new double[] {0, 0.5, 0, 0, 0, 0, 0, 0, 0}, problem.initialMean());
    assertArrayEquals(
        new double[] {0, -0.5, 0, 0, 0, 0, 0, 0, 0}, problem.terminalMean().orElseThrow().mean());
    assertEquals(1.5, problem.nominalState(100)[1], 1e-12);
    assertTrue(problem.plant().isPresent());
  }

  @Test
  void optionalKeysReachTheModel() throws IOException {
    String text =
        Files.readString(QUADROTOR)
            .replace("mass: 1 ", "mass: 2\n  gravity: 20\n  integrator: RK4 ");
    Problem problem = read(text);
    assertEquals(40, problem.nominalInput(0)[0], 1e-12);
    // Unlike Euler's step, this one lets the thrust move the position at once, by Δt²/2m.
    assertEquals(2.5e-5, problem.b(0)[2][0], 1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "type: quadrotor | type: quadrator | model.type",
        "mass: 1 | mass: -1 | model.mass",
        "forceNoise | forceNois | forceNoise",
        "step: 200 | step: 100 | model.waypoints[1].step",
        "[2, 0.5, 1] | [2, 0.5] | model.waypoints[1].position",
        "extraNoise: 1e-3 | extraNoise: [1, 2] | model.extraNoise",
        "timeStep: 0.01 | timeStep: 0.001 | singular"
      })
  void faultsAreNamed(String good, String bad, String words) throws IOException {
    String text = Files.readString(QUADROTOR).replace(good, bad);
    String message = assertThrows(FileException.class, () -> read(text)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void timeStepMeansContinuousTime() throws IOException {
    Problem problem =
        read(
            """
            horizon: 2
            dynamics: {timeStep: 0.5, A: -2, B: {perStep: [2, 4]}, D: 2, c: [6]}
            cost: {Q: 1, R: 1}
            initial: {mean: [0], covariance: 1}
            """);
    double rise = -Math.expm1(-1);
    assertEquals(Math.exp(-1), problem.a(1)[0][0], 1e-15);
    assertEquals(2 * rise, problem.b(1)[0][0], 1e-15);
    assertEquals(3 * rise, problem.c(1)[0], 1e-15);
    assertEquals(Math.sqrt(-Math.expm1(-2)), problem.d(1)[0][0], 1e-15);
  }
}
