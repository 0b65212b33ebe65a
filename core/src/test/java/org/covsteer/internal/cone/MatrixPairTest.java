package org.covsteer.internal.cone;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.covsteer.internal.linalg.Eigen;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Workers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatrixPairTest {
  private final Random random = new Random(3);

  /** Symmetric, with eigenvalues of about ±1.4. */
  private Mat symmetric(int order) {
    Mat x = new Mat(order, order);
    for (double[] row : x.a) {
      Arrays.setAll(row, j -> 0.7 * random.nextGaussian() / Math.sqrt(order));
    }
    return x.mirror();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 13, 32, 70})
  void aStepStaysInsideAndTheScalingMakesBothPointsEqual(int order) {
    NesterovTodd scaling = new NesterovTodd(order, Workers.SERIAL);
    MatrixPair pair = new MatrixPair(order, scaling);
    pair.aim(0, 0);
    pair.step.set(symmetric(order));
    Mat dualStep = pair.target.copy().add(-1, pair.step);
    double exact = -1 / Math.min(new Eigen(pair.step).smallest(), new Eigen(dualStep).smallest());
    double longest = pair.longestStep(100);
    assertTrue(longest <= exact && longest >= 0.96 * exact, longest + " for " + exact);

    Mat x = pair.v.copy().add(0.99 * longest, pair.step);
    Mat z = pair.v.copy().add(0.99 * longest, dualStep);
    assertTrue(pair.advance(0.99 * longest));
    Mat work = new Mat(order, order);
    assertEquals(
        0, x.add(-1, x.copy().congruence(scaling.transposed, pair.v, work)).maxAbs(), 1e-12);
    assertEquals(0, z.congruence(scaling.factor, z, work).add(-1, pair.v).maxAbs(), 5e-3);
  }
}
