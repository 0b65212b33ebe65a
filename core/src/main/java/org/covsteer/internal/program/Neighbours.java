package org.covsteer.internal.program;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.covsteer.internal.linalg.Vectors;

/** Limits, grouped by their step and their variable. */
final class Neighbours {
  private final Map<Integer, List<Limit>> groups = new HashMap<>();

  Neighbours(List<Limit> limits) {
    for (Limit limit : limits) {
      groups.computeIfAbsent(key(limit), key -> new ArrayList<>()).add(limit);
    }
  }

  private static int key(Limit limit) {
    return 2 * limit.step() + (limit.place.onInput() ? 1 : 0);
  }

  List<Limit> of(Limit limit) {
    return groups.getOrDefault(key(limit), List.of());
  }

  List<Limit> onState(int step) {
    return groups.getOrDefault(2 * step, List.of());
  }

  /** c > 0 if the limits are half-spaces and the other's normal is −c times this one's, else 0. */
  static double opposition(Limit limit, Limit other) {
    double[] g = limit.normal();
    double[] h = other.normal();
    if (g == null || h == null || other.equality) {
      return 0;
    }
    double c = -Vectors.dot(g, h, h.length) / Vectors.dot(g, g, g.length);
    for (int i = 0; i < h.length; i++) {
      if (Math.abs(h[i] + c * g[i]) > 1e-14 * Math.abs(h[i])) {
        return 0;
      }
    }
    return Math.max(0, c);
  }
}
