package org.covsteer;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.assertSamePolicy;
import static org.covsteer.Outcomes.optimal;
import static org.covsteer.Outcomes.solved;
import static org.covsteer.Variable.CONTROL;
import static org.covsteer.Variable.STATE;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Units, the size of the cost and the size of the mean change nothing. */
class AnyUnitsTest {
  /** What limits the input. */
  enum Limit {
    NONE,
    LINEARISED,
    EXACT
  }

  /** A system in which x and u are multiplied by diagonal matrices, and the cost by a number. */
  private record Units(RealMatrix x, RealMatrix u, double cost) {
    Problem.Builder apply(RandomSystem system, Relation relation, Limit limit) {
      RealMatrix perX = inverse(x);
      RealMatrix perU = inverse(u);
      Problem.Builder problem =
          Problem.builder(system.horizon)
              .dynamics(
                  between(x, system.a, perX),
                  between(x, system.b, perU),
                  x.multiply(system.d).getData())
              .cost(
                  between(perX, system.q.scalarMultiply(cost), perX),
                  between(perU, system.r.scalarMultiply(cost), perU))
              .initial(x.operate(system.startMean), between(x, system.start, x))
              .terminal(x.operate(system.endMean), between(x, system.end, x))
              .relation(relation);
      Polytope box = system.inputBox(u.operate(system.inputLimit()));
      double[][] reference = u.multiply(u).scalarMultiply(system.inputVariance).getData();
      return switch (limit) {
        case NONE -> problem;
        case LINEARISED -> problem.constraint(box.withReference(reference));
        case EXACT -> problem.constraint(box);
      };
    }

    Policy undo(Policy policy) {
      double[][][] gains = new double[policy.horizon()][][];
      double[][] inputs = new double[policy.horizon()][];
      Arrays.setAll(gains, k -> between(inverse(u), createRealMatrix(policy.gain(k)), x));
      Arrays.setAll(inputs, k -> inverse(u).operate(policy.feedforward(k)));
      return Policy.of(gains, inputs, new double[gains.length + 1][policy.stateSize()]);
    }

    private static double[][] between(RealMatrix left, RealMatrix m, RealMatrix right) {
      return left.multiply(m).multiply(right).getData();
    }

    private static RealMatrix inverse(RealMatrix diagonal) {
      return diagonal.map(entry -> entry == 0 ? 0 : 1 / entry);
    }
  }

  private static RealMatrix factors(Random random, int size, double decades) {
    return createRealMatrix(
        diagonal(random.doubles(size, -1, 1).map(e -> Math.pow(10, decades * e)).toArray()));
  }

  @Property(tries = 60, seed = "41", shrinking = ShrinkingMode.OFF)
  void unitsChangeNeitherStatusNorPolicy(
      @ForAll long seed,
      @ForAll Relation relation,
      @ForAll Limit limit,
      @ForAll @IntRange(min = -1, max = 1) int costSign) {
    RandomSystem system = new RandomSystem(seed);
    Random random = new Random(seed);
    Units plain = new Units(factors(random, system.n, 0), factors(random, system.p, 0), 1);
    double cost = Math.pow(1e8, costSign);
    Units wild = new Units(factors(random, system.n, 4), factors(random, system.p, 4), cost);
    Solution expected = solved(plain.apply(system, relation, limit));
    Solution actual = solved(wild.apply(system, relation, limit));
    assertEquals(expected.status(), actual.status());
    assertClose(expected.cost() * cost, actual.cost(), 1e-6);
    assertSamePolicy(expected.policy(), wild.undo(actual.policy()), 1e-3);
  }

  @Property(tries = 30, seed = "42", shrinking = ShrinkingMode.OFF)
  void theCovariancePartSurvivesAMeanThatCostsAMillionTimesMore(
      @ForAll long seed, @ForAll Relation relation, @ForAll boolean bounded) {
    RandomSystem system = new RandomSystem(seed);
    Problem.Builder problem = system.steering(relation);
    if (bounded) {
      int[] inputs = IntStream.range(0, system.p).toArray();
      double[][] bound = identity(system.p, system.inputVariance);
      problem.constraint(Constraint.covarianceBound(CONTROL, inputs, bound));
    }
    double[] rest = new double[system.n];
    Solution alone = optimal(problem.initial(rest, system.start.getData()).terminalMean(rest));
    double[] far = rest.clone();
    far[0] = 1e3 * Math.sqrt(alone.cost() / system.q.getEntry(0, 0));
    Solution both = optimal(problem.initial(far, system.start.getData()));
    assertTrue(both.cost() >= 1e6 * alone.cost());
    assertClose(alone.cost(), both.prediction().covarianceCost(), 1e-6);
  }

  @Test
  void soItDoesWhereAChanceConstraintCouplesTheTwo() {
    // The wall binds the first axis only, while the second travels far.
    Polytope wall = Constraint.chance(STATE, new double[] {1, 0}, 1.5, 0.1).withSteps(4, 4);
    Problem.Builder problem =
        Problem.builder(4)
            .dynamics(identity(2, 1), identity(2, 1), identity(2, 0.1))
            .cost(identity(2, 0), identity(2, 1))
            .initial(new double[] {1, 0}, identity(2, 1))
            .constraint(wall.withReference(0.4));
    Solution near = optimal(problem);
    Solution far = optimal(problem.terminalMean(new double[] {1e3}, 1));
    assertTrue(far.cost() >= 1e6 * near.cost());
    assertClose(near.prediction().covarianceCost(), far.prediction().covarianceCost(), 1e-3);
  }
}
