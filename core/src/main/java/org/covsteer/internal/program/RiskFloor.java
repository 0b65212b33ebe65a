package org.covsteer.internal.program;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The least that a joint risk must cover. A limit whose spread has a floor and whose room has a
 * ceiling takes some risk under every policy, and those risks may add up to more than there is.
 */
public final class RiskFloor {
  /**
   * @param room the most room that the mean can have
   * @param rate how fast that grows as all faces move out
   */
  private record Claim(Limit limit, double room, double rate, double deviation) {}

  /**
   * A joint risk that cannot be met.
   *
   * @param risk the least sum of its limits' risks
   * @param distance how far all faces must move out to bring that down to the budget
   */
  public record Overdrawn(List<Limit> limits, double risk, double distance) {}

  private final Map<RiskBudget, List<Claim>> claims = new LinkedHashMap<>();

  /** Notes a limit with at most this room, if it has a share in a joint risk. */
  void add(Limit limit, double room, double rate) {
    Tangent tangent = limit.tangent;
    if (tangent != null && tangent.budget != null) {
      claims
          .computeIfAbsent(tangent.budget, budget -> new ArrayList<>())
          .add(new Claim(limit, room, rate, tangent.leastSpread()));
    }
  }

  /** The sum of the risks noted for a budget. */
  double claimed(RiskBudget budget, double distance) {
    double sum = 0;
    for (Claim claim : claims.getOrDefault(budget, List.of())) {
      sum += risk(budget, claim, distance);
    }
    return sum;
  }

  private static double risk(RiskBudget budget, Claim claim, double distance) {
    return claim.deviation > 0
        ? budget.risk((claim.room + claim.rate * distance) / claim.deviation)
        : 0;
  }

  /** Notes the limits that face one of their own budget. The two are safest with equal room. */
  void addCorridors(List<Limit> limits) {
    Neighbours neighbours = new Neighbours(limits);
    for (Limit limit : limits) {
      RiskBudget budget = budgetOf(limit);
      if (budget == null) {
        continue;
      }
      List<Limit> same =
          neighbours.of(limit).stream().filter(o -> budget.equals(budgetOf(o))).toList();
      Limit opposite = onlyOpposite(limit, same);
      if (opposite != null && onlyOpposite(opposite, same) != null) {
        double c = Neighbours.opposition(limit, opposite);
        add(limit, (limit.bound.a[0][0] + opposite.bound.a[0][0] / c) / 2, (1 + 1 / c) / 2);
      }
    }
  }

  private static @Nullable RiskBudget budgetOf(Limit limit) {
    return limit.tangent == null ? null : limit.tangent.budget;
  }

  private static @Nullable Limit onlyOpposite(Limit limit, List<Limit> others) {
    List<Limit> found = others.stream().filter(o -> Neighbours.opposition(limit, o) > 0).toList();
    return found.size() == 1 ? found.get(0) : null;
  }

  /** The first budget that is too small, if there is one. */
  @Nullable Overdrawn overdrawn() {
    for (RiskBudget budget : claims.keySet()) {
      double risk = claimed(budget, 0);
      if (risk > budget.total() * (1 + 1e-6)) {
        List<Limit> limits = new ArrayList<>();
        double deviation = 0;
        for (Claim claim : claims.getOrDefault(budget, List.of())) {
          deviation = Math.max(deviation, claim.deviation);
          if (risk(budget, claim, 0) > 1e-6 * risk) {
            limits.add(claim.limit);
          }
        }
        return new Overdrawn(limits, risk, distance(budget, deviation));
      }
    }
    return null;
  }

  private double distance(RiskBudget budget, double guess) {
    double low = 0;
    double high = guess;
    while (claimed(budget, high) > budget.total() && high < Double.MAX_VALUE / 4) {
      high *= 2;
    }
    for (int round = 0; round < 50; round++) {
      double middle = (low + high) / 2;
      if (claimed(budget, middle) > budget.total()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
