package org.covsteer.bench;

import java.util.Locale;
import java.util.Random;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;

/** Times the solver's four matrix kernels, under the names that BLAS and LAPACK give them. */
public final class KernelTimes {
  /** Small calls are timed in batches of about this many multiply-adds, to hide the clock. */
  private static final int BATCH = 1_000_000;

  private KernelTimes() {}

  /** Prints a line for each order, with the seconds of one call of each kernel. */
  public static void main(String[] orders) {
    for (String order : orders) {
      System.out.println(measure(Integer.parseInt(order)));
    }
  }

  private static String measure(int n) {
    Random random = new Random(n);
    double[][] entries = new double[n][];
    for (int i = 0; i < n; i++) {
      entries[i] = random.doubles(n, -1, 1).toArray();
    }
    Mat a = Mat.of(entries);
    Mat b = a.transposed();
    Mat definite = new Mat(n, n).mulT(a, a).addToDiagonal(n);
    Mat factor = definite.copy();
    Cholesky.factor(factor);
    Mat c = new Mat(n, n);
    return String.format(
        Locale.ROOT,
        "gemm %g syrk %g trsm %g potrf %g",
        seconds(n, () -> c.mul(a, b)),
        seconds(n, () -> c.addLowerMulT(1, a, a)),
        seconds(n, () -> Cholesky.forward(factor, c.set(a))),
        seconds(n, () -> Cholesky.factor(c.set(definite))));
  }

  private static double seconds(int n, Runnable kernel) {
    int calls = 1 + BATCH / n / n / n;
    Runnable batch =
        () -> {
          for (int i = 0; i < calls; i++) {
            kernel.run();
          }
        };
    return Timing.of(batch).seconds() / calls;
  }
}
