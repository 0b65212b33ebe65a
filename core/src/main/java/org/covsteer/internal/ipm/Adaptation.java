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
  private static final double STRIDE = 4;

  /** The least point, in the limit's unit. */
  private static final double LEAST = 1e-11;

  /** A limit that adapts. */
  static final class Member {
    final int step;
    final Rows row;
    final Tangent tangent;
    private double deviation;

    Member(int step, Rows row, Tangent tangent) {
      this.step = step;
      this.row = row;
      this.tangent = tangent;
    }

    /** What the quantile multiplies: the tangent to the root, at the present variance. */
    double spread() {
      return (deviation * deviation / tangent.point + tangent.point) / 2;
    }
  }

  final List<Sharing> sharings = new ArrayList<>();
  private final Stage[] stages;
  private final List<Member> members = new ArrayList<>();
  private double gain;
  private int rounds;

  Adaptation(Stage[] stages) {
    this.stages = stages;
    Map<RiskBudget, List<Member>> budgets = new LinkedHashMap<>();
    for (int k = 0; k < stages.length; k++) {
      for (Rows row : stages[k].rows) {
        Tangent tangent = row.limit.tangent;
        if (tangent != null && row.limit.isAdaptive()) {
          Member member = new Member(k, row, tangent);
          members.add(member);
          if (tangent.budget != null) {
            budgets.computeIfAbsent(tangent.budget, key -> new ArrayList<>()).add(member);
          }
        }
      }
    }
    budgets.forEach((budget, group) -> sharings.add(new Sharing(budget, group, stages)));
  }

  boolean isSharing() {
    return !sharings.isEmpty() && sharings.get(0).isMoving();
  }

  /** What the last move was worth to first order, in the units of the scaled objective. */
  double gain() {
    return gain;
  }

  /**
   * The least gap to aim at. A gap far below the gain would jam the steps; but moves that never die
   * down must not hold it open for ever.
   */
  double restraint() {
    return 2 * gain * Math.pow(0.95, Math.max(0, rounds - 30));
  }

  /** Moves everything to the iterate, which has just gone this far along its step. */
  void update(double length) {
    gain = 0;
    rounds++;
    for (Member member : members) {
      member.deviation = Math.sqrt(Math.max(0, member.row.variance(stages[member.step].block.v)));
      Tangent tangent = member.tangent;
      if (tangent.follows) {
        double target = Math.max(member.deviation, LEAST * member.row.limit.unit[0]);
        gain += member.row.price() * tangent.quantile * Math.max(0, member.spread() - target);
        tangent.point = Math.max(tangent.point / STRIDE, Math.min(tangent.point * STRIDE, target));
      }
    }
    for (Sharing sharing : sharings) {
      gain += sharing.update(length);
    }
    members.forEach(member -> stages[member.step].retune(member.row));
  }

  /** Leaves everything where it is. */
  void hold() {
    gain = 0;
    sharings.forEach(Sharing::hold);
  }
}
