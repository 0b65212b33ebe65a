package org.covsteer.nonlinear;

import static org.covsteer.nonlinear.Assert.built;
import static org.covsteer.nonlinear.Assert.close;
import static org.covsteer.nonlinear.Assert.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsteer.Matrices;
import org.covsteer.Problem;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContinuousModelTest {
  private static Problem step(double[][] a, double[][] b, double[][] d, double h) {
    return built(ContinuousModel.of(a, b, d).discretise(1, h), a.length, b[0].length);
  }

  /** a b'. */
  private static double[][] outer(double[][] a, double[][] b) {
    return CommonOps_DDRM.multTransB(new DMatrixRMaj(a), new DMatrixRMaj(b), null).get2DData();
  }

  private static double[][] noise(Problem problem) {
    return outer(problem.d(0), problem.d(0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.1, 30, 1e5})
  void tripleIntegratorIsExactInEveryEntry(double h) {
    double[][] last = {{0}, {0}, {1}};
    Problem problem = step(new double[][] {{0, 1, 0}, {0, 0, 1}, {0, 0, 0}}, last, last, h);
    double h2 = h * h;
    double h3 = h2 * h;
    close(new double[][] {{1, h, h2 / 2}, {0, 1, h}, {0, 0, 1}}, problem.a(0), 1e-14, 0);
    close(new double[][] {{h3 / 6}, {h2 / 2}, {h}}, problem.b(0), 1e-14, 0);
    double[][] w = {
      {h3 * h2 / 20, h3 * h / 8, h3 / 6}, {h3 * h / 8, h3 / 3, h2 / 2}, {h3 / 6, h2 / 2, h}
    };
    close(w, noise(problem), 1e-13, 0);
  }

  @Test
  void orbitalOscillatorInKilometres() {
    double n = 1.1314e-3;
    double h = 600;
    double sin = Math.sin(n * h);
    double cos = Math.cos(n * h);
    Problem problem =
        step(
            new double[][] {{0, 1}, {-n * n, 0}},
            new double[][] {{0}, {1}},
            new double[][] {{0}, {1e-9}},
            h);
    close(new double[][] {{cos, sin / n}, {-n * sin, cos}}, problem.a(0), 1e-13, 0);
    close(new double[][] {{(1 - cos) / (n * n)}, {sin / n}}, problem.b(0), 1e-13, 0);
    double cross = 1e-18 * sin * sin / (2 * n * n);
    double[][] w = {
      {1e-18 * (h - sin * cos / n) / (2 * n * n), cross}, {cross, 1e-18 * (h + sin * cos / n) / 2}
    };
    close(w, noise(problem), 1e-13, 0);
  }

  @Test
  void slowModeKeepsItsDigitsBesideAStiffOne() {
    double[][] both = {{1}, {1}};
    Problem problem = step(Matrices.diagonal(-1e12, -0.5), both, both, 1);
    close(Matrices.diagonal(0, Math.exp(-0.5)), problem.a(0), 1e-14, 1e-16);
    close(new double[][] {{1e-12}, {-2 * Math.expm1(-0.5)}}, problem.b(0), 1e-14, 0);
    double cross = 1 / (1e12 + 0.5);
    close(new double[][] {{0.5e-12, cross}, {cross, -Math.expm1(-1)}}, noise(problem), 1e-13, 0);
  }

  @Test
  void statesThatNoNoiseReachesGetNone() {
    double[][] a = Matrices.diagonal(-1, 0, 0);
    Problem problem = step(a, new double[3][1], new double[][] {{0}, {3}, {-3}}, 4);
    close(new double[][] {{0, 0, 0}, {0, 36, -36}, {0, -36, 36}}, noise(problem), 1e-14, 0);
    close(new double[3][3], noise(step(a, new double[3][1], new double[3][0], 4)), 0, 0);
  }

  /** AW + WA' + DD' = ΦDD'Φ' and AΓ = Φ − I, with each state in its own units. */
  @Property(tries = 40, seed = "2")
  void randomSystemsSatisfyTheirDifferentialEquations(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 1 + random.nextInt(6);
    double[] unit = random.doubles(n, -4, 4).map(e -> Math.pow(10, e)).toArray();
    double[][] a = new double[n][n];
    double[][] d = new double[n][1];
    for (int i = 0; i < n; i++) {
      d[i][0] = unit[i] * random.nextGaussian();
      for (int j = 0; j < n; j++) {
        a[i][j] = unit[i] / unit[j] * random.nextGaussian();
      }
    }
    Problem problem = step(a, a, d, random.nextDouble());
    double[][] aw = outer(a, noise(problem));
    double[][] q = outer(d, d);
    double[][] end = outer(problem.a(0), outer(problem.a(0), q));
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        assertEquals(end[i][j], aw[i][j] + aw[j][i] + q[i][j], 1e-10 * unit[i] * unit[j]);
        double change = problem.a(0)[i][j] - (i == j ? 1 : 0);
        assertEquals(change, problem.b(0)[i][j], 1e-11 * unit[i] / unit[j]);
      }
    }
  }

  @Test
  void eachPartMayVaryByStep() {
    double[][][] one = {{{1}}};
    ContinuousModel varying =
        ContinuousModel.of(new double[][][] {{{0}}, {{-1}}}, one, one).withDrift(new double[] {5});
    Problem problem = built(varying.discretise(2, 2), 1, 1);
    assertArrayEquals(new double[] {10}, problem.c(0), 1e-14);
    assertArrayEquals(new double[] {-5 * Math.expm1(-2)}, problem.c(1), 1e-14);
    assertEquals(Math.sqrt(-Math.expm1(-4) / 2), problem.d(1)[0][0], 1e-14);
    ContinuousModel gain =
        ContinuousModel.of(new double[1][1][1], new double[][][] {{{1}}, {{3}}}, one);
    assertEquals(6, built(gain.discretise(2, 2), 1, 1).b(1)[0][0], 1e-14);
    assertTrue(problem.plant().isEmpty());
  }

  @Test
  void faultsAreNamed() {
    double[][] one = {{1}};
    refused("dynamics.timeStep", "positive", () -> step(one, one, one, Double.NaN));
    refused("dynamics.timeStep", "grows", () -> step(one, one, one, 1e6));
    refused("dynamics.B", "2×1", () -> step(one, new double[2][1], one, 1));
    refused("dynamics.A", "NaN", () -> step(new double[][] {{Double.NaN}}, one, one, 1));
  }
}
