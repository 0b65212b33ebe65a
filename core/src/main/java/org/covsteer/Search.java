package org.covsteer;

import org.jspecify.annotations.Nullable;

/** One solve. */
final class Search {
  private Search() {}

  static Solution run(Problem problem, Settings settings, @Nullable Answer earlier) {
    throw new UnsupportedOperationException("The engines are not written yet.");
  }
}
