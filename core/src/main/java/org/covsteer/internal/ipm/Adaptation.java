package org.covsteer.internal.ipm;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.covsteer.internal.program.RiskBudget;
import org.covsteer.internal.program.Tangent;

/**
 * Moves the tangents of exact chance constraints, and the shares of joint risks, with the iterate.
 *
 * <p>This is the convex–concave procedure with one interior-point step for a round, so each round
 * is warm-started by the last. Whenever it stops, the limits are a safe convex restriction.
 */
final class Adaptation {
  /** The most that a tangent's point moves in one step, as a factor. */
  private static final double STRIDE = Tune.get("stride", 4);

  /** The share of a joint risk that is spread evenly, so that no quantile grows without end. */
  private static final double RESERVE = 1e-5;

  private static final class Member {
    final Stage stage;
    final Rows row;
    final Tangent tangent;
    double deviation;
    double share;

    /** The logarithm of the factor by which the point last moved. */
    double move;

    Member(Stage stage, Rows row, Tangent tangent) {
      this.stage = stage;
      this.row = row;
      this.tangent = tangent;
    }

    /** What the quantile multiplies: the tangent to the root, at the present variance. */
    double spread() {
      return (deviation * deviation / tangent.point + tangent.point) / 2;
    }
  }

  private final List<Member> members = new ArrayList<>();
  private final Map<RiskBudget, List<Member>> budgets = new LinkedHashMap<>();
  private double gain;

  Adaptation(Stage[] stages) {
    for (Stage stage : stages) {
      for (Rows row : stage.rows) {
        Tangent tangent = row.limit.tangent;
        if (tangent != null && row.limit.isAdaptive()) {
          Member member = new Member(stage, row, tangent);
          members.add(member);
          if (tangent.budget != null) {
            budgets.computeIfAbsent(tangent.budget, key -> new ArrayList<>()).add(member);
          }
        }
      }
    }
  }

  /** What the last move saved to first order, in the units of the scaled objective. */
  double gain() {
    return gain;
  }

  /** Moves everything to the iterate, or without {@code adapt} fixes it where it is. */
  void update(boolean adapt) {
    gain = 0;
    for (Member member : members) {
      if (member.row instanceof ScalarRow scalar) {
        scalar.compliance = 0;
      }
      if (adapt) {
        member.deviation = Math.sqrt(Math.max(0, member.row.variance(member.stage.block.v)));
        if (member.tangent.follows) {
          follow(member);
        }
      }
    }
    if (adapt) {
      budgets.forEach(this::share);
      members.forEach(member -> member.stage.retune(member.row));
    }
  }

  private void follow(Member member) {
    Tangent tangent = member.tangent;
    double before = member.spread();
    double least = 1e-11 * member.row.limit.unit[0];
    double target = Math.max(member.deviation, least);
    double move = Math.log(target / tangent.point);
    // A point that keeps going one way converges slowly, and momentum shortens that.
    if (move * member.move > 0) {
      move += Tune.get("mom", 0.0) * member.move;
    }
    member.move = Math.max(-Math.log(STRIDE), Math.min(Math.log(STRIDE), move));
    gain += member.row.price() * tangent.quantile * Math.max(0, before - target);
    tangent.point = Math.max(least, tangent.point * Math.exp(member.move));
  }

  /**
   * At the best sharing, a little more risk saves the same on every limit: λσ / φ(quantile) is
   * constant. So each share is proportional to λσ times Mills' ratio.
   */
  private void share(RiskBudget budget, List<Member> group) {
    double even = budget.total() * RESERVE / group.size();
    double[] before = group.stream().mapToDouble(member -> member.tangent.quantile).toArray();
    for (int pass = 0; pass < 3; pass++) {
      double sum = 0;
      for (Member member : group) {
        member.share =
            member.row.price() * member.spread() * budget.millsRatio(member.tangent.quantile);
        sum += member.share;
      }
      for (Member member : group) {
        member.share *= budget.total() * (1 - RESERVE) / sum;
        member.tangent.quantile = budget.quantile(even + member.share);
      }
    }
    for (int i = 0; i < before.length; i++) {
      Member member = group.get(i);
      double quantile = member.tangent.quantile;
      double ratio = budget.millsRatio(quantile);
      double free = member.share / (even + member.share);
      double price = member.row.price();
      // compliance = −σ ∂quantile/∂λ
      ((ScalarRow) member.row).compliance = member.spread() * ratio * free / price;
      double change = quantile - before[i];
      gain += price * member.spread() * Math.min(Math.abs(change), change * change / ratio);
    }
  }
}
