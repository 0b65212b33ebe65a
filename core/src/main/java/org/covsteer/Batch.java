package org.covsteer;

import java.util.List;
import org.covsteer.internal.linalg.Workers;

/** Many solves, each on one thread. */
final class Batch {
  private Batch() {}

  static List<Solution> solve(List<Problem> problems, Settings settings) {
    Problem[] all = problems.toArray(new Problem[0]);
    Solution[] solutions = new Solution[all.length];
    Settings each = settings.withThreads(1);
    Thread caller = Thread.currentThread();
    new Workers(settings.threads())
        .forEach(
            all.length, Long.MAX_VALUE, i -> solutions[i] = Search.run(all[i], each, null, caller));
    return List.of(solutions);
  }
}
