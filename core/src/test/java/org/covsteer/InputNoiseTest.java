package org.covsteer;

import static org.covsteer.Outcomes.assertClose;
import static org.covsteer.Outcomes.optimal;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Where feedback cannot spread the state enough, the policy adds noise and says so. */
class InputNoiseTest {
  /** From a known start, x[1] = 2u + 0.6w has variance 1 only if u has variance 0.16. */
  private static final Problem.Builder SPREAD = new Scalar(1, 1, 2, 0.6, 0, 3, 0).steering(1, 5, 1);

  @Test
  void isReturnedPricedAndAnnounced() {
    Solution solution = optimal(SPREAD);
    assertTrue(solution.policy().hasInputNoise());
    assertClose(0.16, solution.policy().inputNoise(0)[0][0], 1e-6);
    assertClose(0.16, solution.relaxationGap(), 1e-5);
    assertClose(3 * (2 * 2 + 0.16), solution.cost(), 1e-6);
    assertTrue(solution.message().contains("noise"), solution.message());
  }

  @Test
  void isAppliedByThePolicy() {
    Policy policy = optimal(SPREAD).policy();
    double[] start = {1};
    Random random = new Random(1);
    double[] draws =
        IntStream.range(0, 100_000).mapToDouble(i -> policy.control(0, start, random)[0]).toArray();
    assertEquals(2, Arrays.stream(draws).average().orElseThrow(), 0.005);
    assertClose(0.16, Arrays.stream(draws).map(u -> (u - 2) * (u - 2)).sum() / draws.length, 0.02);
    assertNotEquals(policy.control(0, start)[0], policy.control(0, start)[0]);
  }

  @Test
  void goesInAtTheStepWhereItIsCheapest() {
    // Over two steps with a = 1, a deviation s of u[0] grows to 1 for s² + (1 − s)², least at ½.
    Solution solution = optimal(new Scalar(2, 1, 1, 0, 0, 1, 0).steering(0, 0, 1));
    assertClose(0.5, solution.cost(), 1e-6);
    assertClose(0.25, solution.policy().inputNoise(0)[0][0], 1e-2);
    assertEquals(0, solution.policy().inputNoise(1)[0][0], 1e-5);
  }

  @Test
  void isNotAddedToMeetAnUpperBound() {
    Solution solution = optimal(SPREAD.build().toBuilder().relation(Relation.AT_MOST));
    assertFalse(solution.policy().hasInputNoise());
    assertClose(3 * 2 * 2, solution.cost(), 1e-7);
  }
}
