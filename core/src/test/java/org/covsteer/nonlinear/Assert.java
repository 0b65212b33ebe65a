package org.covsteer.nonlinear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.covsteer.InvalidProblemException;
import org.covsteer.Matrices;
import org.covsteer.Problem;
import org.junit.jupiter.api.function.Executable;

/** What the tests of the models share. */
final class Assert {
  private Assert() {}

  /** The problem with any cost and start, so that its dynamics can be read. */
  static Problem built(Problem.Builder builder, int n, int p) {
    return builder
        .cost(Matrices.identity(n, 1), Matrices.identity(p, 1))
        .initial(new double[n], Matrices.identity(n, 1))
        .build();
  }

  static void close(double[][] expected, double[][] found, double relative, double absolute) {
    assertEquals(expected.length, found.length);
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i].length, found[i].length);
      for (int j = 0; j < expected[i].length; j++) {
        double allowed = relative * Math.abs(expected[i][j]) + absolute;
        assertEquals(expected[i][j], found[i][j], allowed, "row " + i + ", column " + j);
      }
    }
  }

  static void refused(String key, String words, Executable call) {
    InvalidProblemException fault = assertThrows(InvalidProblemException.class, call);
    assertEquals(key, fault.key());
    assertTrue(fault.detail().contains(words), fault.getMessage());
  }
}
