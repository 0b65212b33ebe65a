package org.covsteer;

import org.jspecify.annotations.Nullable;

/**
 * Where a constraint applies.
 *
 * @param indices the components, or null for all
 * @param to the last step, or {@link #END}
 */
@SuppressWarnings("ArrayRecordComponent")
record Scope(String name, Variable variable, int @Nullable [] indices, int from, int to) {
  static final int END = Integer.MAX_VALUE;

  static Scope of(Variable variable, int @Nullable [] indices) {
    return new Scope("", variable, indices == null ? null : indices.clone(), 0, END);
  }

  Scope withName(String value) {
    return new Scope(value, variable, indices, from, to);
  }

  Scope withSteps(int first, int last) {
    return new Scope(name, variable, indices, first, last);
  }

  Scope withIndices(int @Nullable [] value) {
    return new Scope(name, variable, value == null ? null : value.clone(), from, to);
  }

  /** Checks this scope against a problem's sizes, and spells out its defaults. */
  Scope resolve(String key, int size, int horizon) {
    int last = variable == Variable.STATE ? horizon : horizon - 1;
    int end = to == END ? last : to;
    Checks.step(key + ".steps.from", from, 0, last);
    Checks.step(key + ".steps.to", end, from, last);
    return new Scope(name, variable, Checks.indices(key + ".indices", indices, size), from, end);
  }

  /** The reason for a length, for messages. */
  String each() {
    if (indices != null) {
      return "one for each index";
    }
    return variable == Variable.STATE ? "one for each state" : "one for each input";
  }
}
