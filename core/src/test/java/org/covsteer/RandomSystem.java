package org.covsteer;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.covsteer.Variable.CONTROL;
import static org.hipparchus.linear.MatrixUtils.createRealMatrix;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/** A seeded system with invertible A, and the moments that some other policy gives it. */
final class RandomSystem {
  final int horizon;
  final int n;
  final int p;
  final RealMatrix a;
  final RealMatrix b;
  final RealMatrix d;
  final RealMatrix q;
  final RealMatrix r;
  final RealMatrix start;
  final double[] startMean;

  /** Where the other policy ends. Its input noise keeps this target off the edge. */
  final RealMatrix end;

  final double[] endMean;

  /** The other policy's input has zero mean, and no variance above this. */
  final double inputVariance;

  private final Random random;

  RandomSystem(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    n = 2 + random.nextInt(4);
    p = (n + 1) / 2;
    horizon = 2 * n + random.nextInt(10);
    double[][] poles = diagonal(random.doubles(n, 0.6, 1.05).toArray());
    a = new QRDecomposition(gaussian(n, n, 1)).getQ().multiply(createRealMatrix(poles));
    b = gaussian(n, p, 1);
    d = gaussian(n, n, 0.1);
    q = definite(n);
    r = definite(p);
    start = definite(n);
    startMean = gaussian(1, n, 1).getRow(0);
    RealMatrix gain = b.transpose().multiply(a).scalarMultiply(-0.5 / squaredNorm(b));
    RealMatrix closed = a.add(b.multiply(gain));
    RealMatrix added = d.multiplyTransposed(d).add(b.multiplyTransposed(b).scalarMultiply(0.05));
    RealMatrix covariance = start;
    double largest = 0;
    for (int k = 0; k < horizon; k++) {
      largest = Math.max(largest, gain.multiply(covariance).multiplyTransposed(gain).getTrace());
      covariance = closed.multiply(covariance).multiplyTransposed(closed).add(added);
    }
    end = covariance;
    endMean = a.power(horizon).operate(startMean);
    inputVariance = largest + 0.05;
  }

  Problem.Builder steering(Relation relation) {
    return Problem.builder(horizon)
        .dynamics(a.getData(), b.getData(), d.getData())
        .cost(q.getData(), r.getData())
        .initial(startMean, start.getData())
        .terminal(endMean, end.getData())
        .relation(relation);
  }

  /** |u[i]| ≤ limit[i], at a risk that the other policy just keeps to if limit is inputLimit(). */
  Polytope inputBox(double[] limit) {
    double[] lower = Arrays.stream(limit).map(upper -> -upper).toArray();
    return Constraint.box(CONTROL, IntStream.range(0, p).toArray(), lower, limit, 0.05);
  }

  double[] inputLimit() {
    double[] limit = new double[p];
    Arrays.fill(limit, 1.8 * Math.sqrt(inputVariance));
    return limit;
  }

  /** The covariance of x[N] under a policy's gains alone, without any input noise. */
  RealMatrix endUnder(Policy policy) {
    RealMatrix covariance = start;
    for (int k = 0; k < horizon; k++) {
      RealMatrix closed = a.add(b.multiply(createRealMatrix(policy.gain(k))));
      covariance =
          closed.multiply(covariance).multiplyTransposed(closed).add(d.multiplyTransposed(d));
    }
    return covariance;
  }

  private static double squaredNorm(RealMatrix m) {
    return m.multiplyTransposed(m).getTrace();
  }

  private RealMatrix gaussian(int rows, int columns, double deviation) {
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      Arrays.setAll(row, j -> deviation * random.nextGaussian());
    }
    return createRealMatrix(entries);
  }

  private RealMatrix definite(int size) {
    RealMatrix factor = gaussian(size, size, 0.5);
    return factor.multiplyTransposed(factor).add(createRealMatrix(identity(size, 0.3)));
  }
}
