package org.covsteer;

import java.util.List;

/** Many solves. */
final class Batch {
  private Batch() {}

  static List<Solution> solve(List<Problem> problems, Settings settings) {
    return problems.stream().map(problem -> Search.run(problem, settings, null)).toList();
  }
}
