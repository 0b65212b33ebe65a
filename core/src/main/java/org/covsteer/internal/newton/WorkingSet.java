package org.covsteer.internal.newton;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.covsteer.internal.program.Feedback;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.MeanPath;
import org.covsteer.internal.program.MeanRegulator;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Monitor;

/**
 * Solves a convex problem in which few limits are active, by Newton's method on those alone.
 *
 * <p>It starts from the optimum for the ends, takes in the limits that this breaks, and repeats. An
 * iteration costs a Riccati sweep and a small Hessian, several times less than an interior-point
 * one. It gives up as soon as the set outgrows that advantage.
 */
public final class WorkingSet {
  private static final int MAX_ROUNDS = 5;

  /** Beyond this many unknowns the Hessian no longer fits the cache. */
  private static final int MOST_UNKNOWNS = 240;

  private final Model model;
  private final Monitor monitor;
  private final List<Limit> all;
  private final Response response;
  private final List<Limit> working = new ArrayList<>();
  private final Set<Limit> members = new HashSet<>();
  private int unknowns;

  /**
   * @param limits all of them. Those with a multiplier, and the equalities, are the first set
   */
  public WorkingSet(Model model, MeanRegulator mean, List<Limit> limits, Monitor monitor) {
    this.model = model;
    this.monitor = monitor;
    all = limits;
    response = new Response(model, mean, monitor);
    limits.stream().filter(limit -> limit.equality || limit.pull() > 0).forEach(this::add);
  }

  /** Whether the limits are of the kinds that this method takes, and the ends are small enough. */
  public static boolean suits(Model model, List<Limit> limits) {
    return model.n() * (model.n() + 3) / 2 < MOST_UNKNOWNS
        && limits.stream()
            .allMatch(l -> !l.isAdaptive() && (l.terms.isEmpty() || l.normal() != null));
  }

  private void add(Limit limit) {
    working.add(limit);
    members.add(limit);
    unknowns += Block.size(limit);
  }

  /** Returns whether the response now meets all limits, with the gap closed, to the tolerance. */
  public boolean solve(double tolerance) {
    if (!response.update(working)) {
      return false;
    }
    int most = Math.min(MOST_UNKNOWNS, 40 + model.n() * (model.n() + 3));
    for (int round = 0; round < MAX_ROUNDS; round++) {
      int before = unknowns;
      takeInBroken(round, tolerance);
      if (round > 0 && unknowns == before) {
        return true;
      }
      if (unknowns > most || !new PathNewton(model, response, working, monitor).solve(tolerance)) {
        return false;
      }
    }
    return false;
  }

  /**
   * Adds the broken limits. Of a run of broken matrix limits, the first round takes only the worst,
   * since a covariance often touches its bound at a single step.
   */
  private void takeInBroken(int round, double tolerance) {
    double[] violation = new double[all.size()];
    for (int i = 0; i < violation.length; i++) {
      violation[i] = response.violation(all.get(i), tolerance);
    }
    for (int i = 0; i < violation.length; i++) {
      Limit limit = all.get(i);
      boolean peak = !isWorse(violation, i - 1, i) && !isWorse(violation, i + 1, i);
      boolean wanted = peak || round > 0 || limit.order() == 1;
      if (violation[i] > 0 && wanted && !members.contains(limit)) {
        add(limit);
      }
    }
  }

  private boolean isWorse(double[] violation, int other, int i) {
    return other >= 0
        && other < violation.length
        && all.get(other).place.origin() == all.get(i).place.origin()
        && all.get(other).place.face() == all.get(i).place.face()
        && violation[other] > violation[i];
  }

  public MeanPath path() {
    return response.path();
  }

  public Feedback feedback() {
    return new Feedback(response.riccati().gain, null);
  }
}
