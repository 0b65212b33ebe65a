package org.covsteer.bench.campaign;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.covsteer.Constraint;

/** Things that exist once for each step. */
final class Steps {
  private Steps() {}

  static double[][][] matrices(int count, IntFunction<double[][]> matrix) {
    return IntStream.range(0, count).mapToObj(matrix).toArray(double[][][]::new);
  }

  static double[][] vectors(int count, IntFunction<double[]> vector) {
    return IntStream.range(0, count).mapToObj(vector).toArray(double[][]::new);
  }

  static IntStream of(Constraint constraint) {
    return IntStream.rangeClosed(constraint.firstStep(), constraint.lastStep());
  }
}
