package org.covsteer.simulation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.covsteer.Constraint;
import org.covsteer.InvalidProblemException;
import org.covsteer.Matrices;
import org.covsteer.Policy;
import org.covsteer.Problem;
import org.covsteer.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatorTest {
  private static final int STEPS = 10;
  private static final int[] BOTH = {0, 1};
  private static final Simulator SIMULATOR = new Simulator().withSeed(1);
  private static final Policy IDLE = feedback(0);

  /** Under {@link #IDLE}, every x[k] is a fresh draw of unit covariance in the plane. */
  private static Problem.Builder white() {
    double[][] identity = Matrices.identity(2, 1);
    return Problem.builder(STEPS)
        .dynamics(new double[2][2], identity, identity)
        .cost(identity, identity)
        .initial(new double[2], identity);
  }

  private static Policy feedback(double gain) {
    double[][][] gains = new double[STEPS][][];
    Arrays.fill(gains, Matrices.identity(2, gain));
    return Policy.of(gains, new double[STEPS][2], new double[STEPS + 1][2]);
  }

  private static Observation observe(Simulator simulator, Constraint constraint) {
    return simulator.simulate(white().constraint(constraint).build(), IDLE).constraints().get(0);
  }

  private static Constraint below(double limit, double risk) {
    return Constraint.chance(Variable.STATE, new double[] {1, 0}, limit, risk);
  }

  private static void assertCovers(double truth, Estimate estimate) {
    assertTrue(estimate.lower() <= truth && truth <= estimate.upper(), truth + " " + estimate);
  }

  @ParameterizedTest
  @EnumSource(Noise.class)
  void momentsAndCostMatchTheRecursion(Noise noise) {
    double[][][] jitter = new double[STEPS][][];
    Arrays.fill(jitter, Matrices.diagonal(2, 0));
    double[][] start = {{4, 1}, {1, 1}};
    Problem problem =
        white().initial(new double[2], start).terminalCost(Matrices.diagonal(3, 0)).build();
    Simulation run =
        SIMULATOR
            .withSamples(40_000)
            .withNoise(noise)
            .simulate(problem, feedback(0.5).withInputNoise(jitter));
    double first = 4;
    double second = 1;
    double cost = 0;
    for (int k = 0; k < STEPS; k++) {
      assertEquals(first, run.covariance(k)[0][0], 0.06 * first);
      assertEquals(second, run.covariance(k)[1][1], 0.06 * second);
      assertEquals(Math.pow(0.25, k), run.covariance(k)[0][1], 0.07);
      assertEquals(first / 4 + 2, run.inputCovariance(k)[0][0], 0.12);
      assertArrayEquals(new double[2], run.mean(k), 0.04);
      assertArrayEquals(new double[2], run.inputMean(k), 0.04);
      cost += 1.25 * (first + second) + 2;
      first = first / 4 + 3;
      second = second / 4 + 1;
    }
    assertEquals(cost + 3 * first, run.cost().value(), run.cost().upper() - run.cost().lower());
    assertEquals(cost + 3 * first, run.cost().value(), 0.01 * cost);
  }

  /** The tails are Φ(−z), (√3 − z)/2√3 and that of Student's t at z√(5/3). */
  @ParameterizedTest
  @CsvSource({"GAUSSIAN, 2, 0.02275", "UNIFORM, 1.5, 0.06699", "HEAVY_TAILED, 3, 0.005862"})
  void ratesMatchTheTails(Noise noise, double limit, double tail) {
    Observation seen = observe(SIMULATOR.withNoise(noise), below(limit, 0.1));
    double mean = 0;
    for (int k = 0; k <= STEPS; k++) {
      mean += seen.estimate(k).value() / (STEPS + 1);
    }
    assertEquals(tail, mean, 4 * Math.sqrt(tail / 110_000));
    assertEquals(seen.estimate().value(), seen.estimate(seen.worstStep()).value());
    assertEquals(Verdict.MET, seen.verdict());
  }

  @Test
  void heavyTailsBreakAGaussianLimitButNotCantellis() {
    Simulator heavy = SIMULATOR.withNoise(Noise.HEAVY_TAILED);
    assertEquals(Verdict.CONSISTENT, observe(SIMULATOR, below(3.0902, 0.001)).verdict());
    assertEquals(Verdict.BROKEN, observe(heavy, below(3.0902, 0.001)).verdict());
    assertEquals(Verdict.MET, observe(heavy, below(Math.sqrt(999), 0.001)).verdict());
  }

  @Test
  void jointRiskCountsEachPathOnce() {
    Constraint box =
        Constraint.box(Variable.STATE, BOTH, new double[] {-2, -9}, new double[] {9, 1.5}, 0.2)
            .withJointRisk()
            .withSteps(2, 5);
    Observation seen = observe(SIMULATOR, box);
    double inside = (1 - 0.02275) * (1 - 0.06681);
    assertEquals(1 - Math.pow(inside, 4), seen.estimate().value(), 0.015);
    assertEquals(1 - inside, seen.estimate(3).value(), 0.01);
    assertEquals(3, seen.worstFace());
    assertEquals(Verdict.BROKEN, seen.verdict());
    assertThrows(IndexOutOfBoundsException.class, () -> seen.estimate(6));
  }

  @Test
  void normOfTheInputHasRayleighsTail() {
    Problem problem =
        white().constraint(Constraint.norm(Variable.CONTROL, 1, 0.5).withSteps(0, 0)).build();
    Observation seen = SIMULATOR.simulate(problem, feedback(0.5)).constraints().get(0);
    assertEquals(Math.exp(-2), seen.estimate().value(), 0.012);
  }

  @Test
  void distancesFromBoundsWaypointsAndTargets() {
    // The bound's eigenvalues are 0.5 and 1.5.
    double[][] tilted = {{1, 0.5}, {0.5, 1}};
    Problem problem =
        white()
            .constraint(Constraint.covarianceBound(Variable.STATE, BOTH, tilted))
            .constraint(Constraint.waypoint(3, new int[] {1}, new double[] {0.25}))
            .terminal(new double[2], Matrices.diagonal(4, 2))
            .build();
    Simulation run = SIMULATOR.simulate(problem, IDLE);
    List<Observation> all = new ArrayList<>(run.constraints());
    all.addAll(run.targets());
    double[] truths = {2, 0.25, 0, 0.5, 0.25};
    for (int i = 0; i < truths.length; i++) {
      assertEquals(truths[i], all.get(i).estimate().value(), 0.03 + 0.03 * truths[i]);
    }
    assertEquals(
        List.of(Verdict.BROKEN, Verdict.BROKEN, Verdict.CONSISTENT, Verdict.MET, Verdict.BROKEN),
        all.stream().map(Observation::verdict).toList());
  }

  /**
   * Every limit is met exactly, at 11 steps, so an interval for one estimate would often accuse.
   */
  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "HEAVY_TAILED"})
  void limitsThatAreJustMetAreSeldomCalledBroken(Noise noise) {
    Problem problem =
        white()
            .constraint(below(0, 0.5))
            .constraint(Constraint.covarianceBound(Variable.STATE, BOTH, Matrices.identity(2, 1)))
            .terminal(new double[2], Matrices.identity(2, 1))
            .build();
    int alarms = 0;
    for (int seed = 0; seed < 200; seed++) {
      Simulation run =
          SIMULATOR.withSamples(400).withNoise(noise).withSeed(seed).simulate(problem, IDLE);
      List<Observation> all = new ArrayList<>(run.constraints());
      all.addAll(run.targets());
      alarms += all.stream().anyMatch(seen -> seen.verdict() == Verdict.BROKEN) ? 1 : 0;
    }
    assertTrue(alarms <= 10, alarms + " false alarms in 200");
  }

  @Test
  void noCrossingGivesTheExactBinomialLimit() {
    Estimate rate = observe(SIMULATOR.withSamples(100), below(50, 0.01)).estimate();
    assertEquals(0, rate.lower());
    assertEquals(1 - Math.pow(0.025, 0.01), rate.upper(), 1e-9);
  }

  @Test
  void noiselessStateOnItsLimitsBreaksNone() {
    double[][] none = new double[2][2];
    double[] ramp = {0.1, 0};
    double[][] plan = new double[STEPS + 1][2];
    Arrays.setAll(plan, k -> new double[] {0.1 * k, 0});
    Problem problem =
        white()
            .dynamics(Matrices.identity(2, 1), none, none)
            .drift(ramp)
            .initial(new double[2], none)
            // Three times 0.1 is just over 0.3.
            .constraint(Constraint.chance(Variable.STATE, ramp, 0.03, 0.1).withSteps(3, 3))
            .terminal(new double[] {1, 0}, none)
            .build();
    Simulation run =
        SIMULATOR.simulate(problem, Policy.of(new double[STEPS][2][2], new double[STEPS][2], plan));
    assertEquals(0, run.constraints().get(0).estimate().value());
    run.targets().forEach(seen -> assertEquals(Verdict.CONSISTENT, seen.verdict()));
  }

  @Test
  void smallSpreadFarFromTheOriginKeepsItsDigits() {
    double[] far = {1e9, -1e9};
    Problem problem = white().drift(far).build();
    Simulation run = SIMULATOR.withPlanCheck(false).simulate(problem, IDLE);
    assertEquals(
        SIMULATOR.simulate(white().build(), IDLE).covariance(4)[0][0],
        run.covariance(4)[0][0],
        1e-6);
  }

  @Test
  void numbersDependOnTheSeedAlone() {
    Problem problem = white().constraint(below(1, 0.1)).build();
    Simulator simulator = SIMULATOR.withSamples(2345).withKeptPaths(300);
    Simulation one = simulator.withThreads(1).simulate(problem, feedback(0.5));
    Simulation many = simulator.withThreads(7).simulate(problem, feedback(0.5));
    assertArrayEquals(one.covariance(STEPS), many.covariance(STEPS));
    assertEquals(one.cost().toString(), many.cost().toString());
    assertEquals(
        one.constraints().get(0).estimate().toString(),
        many.constraints().get(0).estimate().toString());
    assertEquals(2345, many.samples());
    assertEquals(300, many.paths().size());
    assertArrayEquals(one.paths().get(299).state(STEPS), many.paths().get(299).state(STEPS));
    assertEquals(one.paths().get(7).state(3)[1] / 2, one.paths().get(7).input(3)[1]);
    assertNotEquals(
        one.cost().value(), simulator.withSeed(2).simulate(problem, feedback(0.5)).cost().value());
  }

  @Test
  void thePlantIsFlownInPlaceOfTheModel() {
    Problem problem = white().plant((k, x, u, w) -> new double[] {w[0] * w[0], k}).build();
    Simulation run = SIMULATOR.simulate(problem, IDLE);
    assertArrayEquals(new double[] {1, 4}, run.mean(5), 0.05);
    assertEquals(2, run.covariance(5)[0][0], 0.3);
    assertArrayEquals(new double[2], run.prediction().mean(5));
  }

  @Test
  void divergedSamplesCountAgainstThePolicy() {
    Problem problem =
        white()
            .plant((k, x, u, w) -> k == 4 && w[0] > 0 ? new double[] {0, Double.NaN} : w)
            .constraint(below(50, 0.1))
            .terminal(new double[2], Matrices.identity(2, 9))
            .build();
    Simulation run = SIMULATOR.simulate(problem, IDLE);
    assertEquals(5000, run.diverged(), 200);
    Observation rate = run.constraints().get(0);
    assertEquals(0, rate.estimate(4).value());
    assertEquals(run.diverged() / 1e4, rate.estimate(STEPS).value());
    assertCovers(run.diverged() / 1e4, rate.pathRate().orElseThrow());
    assertEquals(1, run.covariance(STEPS)[1][1], 0.1);
    assertEquals(Double.POSITIVE_INFINITY, run.cost().value());
    assertEquals(Verdict.BROKEN, run.targets().get(0).verdict());
    assertEquals(Verdict.BROKEN, run.targets().get(1).verdict());
  }

  @Test
  void unstableLoopLosesEverySample() {
    Problem problem = white().constraint(below(50, 0.1)).build();
    Simulation run = SIMULATOR.withSamples(10).simulate(problem, feedback(1e40));
    assertEquals(10, run.diverged());
    assertTrue(Double.isNaN(run.paths().get(0).state(STEPS)[0]));
    assertEquals(Verdict.BROKEN, run.constraints().get(0).verdict());
  }

  private static String refusal(Problem.Builder problem, Policy policy) {
    return assertThrows(
            InvalidProblemException.class, () -> SIMULATOR.simulate(problem.build(), policy))
        .getMessage();
  }

  @Test
  void policiesOfOtherProblemsAreRefused() {
    Policy shorter = Policy.of(new double[1][2][2], new double[1][2], new double[2][2]);
    assertTrue(refusal(white(), shorter).startsWith("policy"));
    String moved = refusal(white().initial(new double[] {0, 1}, Matrices.identity(2, 1)), IDLE);
    assertTrue(moved.contains("another problem") && moved.contains("x1 = 0.0 at step 0"), moved);
    assertTrue(refusal(white().drift(new double[] {1, 0}), IDLE).contains("at step 1"));
    assertTrue(refusal(white().plant((k, x, u, w) -> new double[1]), IDLE).startsWith("plant"));
    assertThrows(InvalidProblemException.class, () -> SIMULATOR.withSamples(1));
  }

  @Test
  void thePlantsOwnExceptionReachesTheCaller() {
    ArithmeticException fault = new ArithmeticException();
    Problem problem =
        white()
            .plant(
                (k, x, u, w) -> {
                  throw fault;
                })
            .build();
    assertSame(
        fault, assertThrows(RuntimeException.class, () -> SIMULATOR.simulate(problem, IDLE)));
  }

  @Test
  void progressIsToldAndAnInterruptionStops() {
    List<Integer> told = new ArrayList<>();
    SIMULATOR.withSamples(600).withListener(told::add).simulate(white().build(), IDLE);
    assertEquals(List.of(250, 500, 600), told);
    Simulator endless =
        SIMULATOR
            .withSamples(Integer.MAX_VALUE)
            .withListener(done -> Thread.currentThread().interrupt());
    assertThrows(CancellationException.class, () -> endless.simulate(white().build(), IDLE));
    assertTrue(Thread.interrupted());
  }
}
