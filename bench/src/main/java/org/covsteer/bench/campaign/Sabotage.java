package org.covsteer.bench.campaign;

import static org.covsteer.TailBound.GAUSSIAN;
import static org.covsteer.Variable.CONTROL;
import static org.covsteer.Variable.STATE;
import static org.covsteer.bench.campaign.Dense.dot;
import static org.covsteer.bench.campaign.Dense.form;
import static org.covsteer.bench.campaign.Dense.pick;
import static org.covsteer.bench.campaign.Dense.plus;
import static org.covsteer.bench.campaign.Dense.times;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.covsteer.Constraint;
import org.covsteer.Matrices;
import org.covsteer.Polytope;
import org.covsteer.Problem;
import org.covsteer.Relation;

/**
 * Makes a feasible problem infeasible, for every causal policy and by a margin well above any
 * tolerance. Each method states its proof, and returns false if the problem does not admit it.
 */
final class Sabotage {
  private final Dice dice;
  private final Model model;
  private final Witness witness;
  private final Problem problem;
  private final Problem.Builder builder;
  private final int horizon;
  private final int n;
  private final int[] all;

  /** The share by which the limit is missed. */
  private final double margin;

  // Where the flaw goes: a step from 1, a state and its axis, and the risk of a chance constraint.
  private final int step;
  private final int[] state;
  private final double[] axis;
  private final double risk;
  private final double quantile;

  Sabotage(Dice dice, Model model, Witness witness, Problem problem) {
    this.dice = dice;
    this.model = model;
    this.witness = witness;
    this.problem = problem;
    builder = problem.toBuilder();
    horizon = problem.horizon();
    n = problem.stateSize();
    all = IntStream.range(0, n).toArray();
    margin = dice.logUniform(3e-3, 0.5);
    step = dice.integer(1, horizon);
    state = dice.indices(n, 1);
    axis = Dense.axis(n, state[0]);
    risk = dice.logUniform(1e-3, 0.2);
    quantile = Tails.quantile(GAUSSIAN, risk);
  }

  Optional<Problem> apply(Flaw flaw) {
    boolean done =
        switch (flaw) {
          case START_BREAKS_CHANCE -> startBreaksChance();
          case START_BREAKS_BOUND -> startBreaksBound();
          case TARGET_BELOW_NOISE -> targetBelowNoise();
          case TARGET_BELOW_FLOOR -> belowFloor(true);
          case BOUND_BELOW_FLOOR -> belowFloor(false);
          case OPPOSED_FACES -> opposedFaces();
          case WAYPOINTS_DISAGREE -> waypointsDisagree();
          case WAYPOINT_OUTSIDE_NORM -> waypointOutsideNorm();
          case WAYPOINT_NEAR_WALL -> waypointNearWall();
          case NARROW_CORRIDOR -> narrowCorridor();
          case NORM_BELOW_NOISE -> normBelowNoise();
          case REFERENCE_TOO_WIDE -> referenceTooWide();
          case JOINT_RISK_SPENT -> jointRiskSpent();
          case HIDDEN_MEAN -> hiddenMean();
          case HIDDEN_VARIANCE -> hiddenVariance();
          case OUT_OF_REACH_IN_BOX -> outOfReach(true);
          case OUT_OF_REACH_IN_NORM -> outOfReach(false);
          case WEAK_FEEDBACK_BY_BOUND -> weakFeedback(true);
          case WEAK_FEEDBACK_BY_CHANCE -> weakFeedback(false);
        };
    return done ? Optional.of(builder.build()) : Optional.empty();
  }

  /** Whether the margin on this length is a hundred times the tolerance on the means. */
  private boolean isClear(double length) {
    return margin * length > 1e-5 * extent();
  }

  /** Whether this variance is far from rounding. */
  private boolean isResolved(double variance) {
    return variance > 1e-6 * (1 + witness.path.peakVariance(STATE));
  }

  private double extent() {
    return Arrays.stream(all).mapToDouble(witness.path::extent).max().orElseThrow();
  }

  private double mean(int k) {
    return witness.path.mean(STATE, k)[state[0]];
  }

  private double floor(int k) {
    return VarianceFloor.deviation(problem, witness.policy, axis, k);
  }

  private Polytope corridor(double halfWidth, double allowed) {
    double[] lower = {mean(step) - halfWidth};
    double[] upper = {mean(step) + halfWidth};
    return Constraint.box(STATE, state, lower, upper, allowed).withSteps(step, step);
  }

  private Constraint waypoint(int k, int[] indices) {
    return Constraint.waypoint(k, indices, pick(witness.path.mean(STATE, k), indices));
  }

  private Relation anyRelation() {
    return dice.chance(0.5) ? Relation.EQUAL : Relation.AT_MOST;
  }

  /** No input acts on x[0]. */
  private boolean startBreaksChance() {
    double[] a = dice.direction(n);
    double spread = quantile * witness.path.deviation(STATE, 0, a);
    double b = dot(a, problem.initialMean()) + (1 - margin) * spread;
    builder.constraint(Constraint.chance(STATE, a, b, risk).withSteps(0, step));
    return isClear(spread);
  }

  private boolean startBreaksBound() {
    int[] indices = dice.indices(n, n);
    double largest = Dense.largestEigenvalue(pick(problem.initialCovariance(), indices));
    double[][] bound = Matrices.identity(indices.length, (1 - margin) * largest);
    builder.constraint(Constraint.covarianceBound(STATE, indices, bound).withSteps(0, step));
    return isResolved(largest);
  }

  /** Σ[N] ⪰ DD'. */
  private boolean targetBelowNoise() {
    double[] a = dice.direction(n);
    double noise = form(Dense.gram(problem.d(horizon - 1)), a);
    return isResolved(noise) && retarget(a, (1 - margin) * noise, anyRelation());
  }

  /** Sets the target to the witness's covariance, changed by rank one to this variance along a. */
  private boolean retarget(double[] a, double variance, Relation relation) {
    double[][] end = witness.path.covariance(STATE, horizon);
    double own = form(end, a);
    double[][] target = plus(end, (variance - own) / (own * own), Dense.outer(times(end, a)));
    builder.terminalCovariance(target).relation(relation);
    return Math.abs(variance - own) > 1e-4 * Dense.trace(end) * margin
        && Math.min(variance, own) > 1e-3 * Dense.trace(end)
        && Arrays.stream(all).allMatch(i -> isResolved(target[i][i]));
  }

  /** A bound above the last step's noise, with a weighted trace below the {@link VarianceFloor}. */
  private boolean belowFloor(boolean terminal) {
    int k = terminal ? horizon : step;
    double[][] weight = dice.definite(n, 1);
    double[][] rows = Dense.function(weight, Math::sqrt);
    VarianceFloor floor = new VarianceFloor(problem, witness.policy, rows, k, n + 1);
    double[][] noise = Dense.gram(problem.d(k - 1));
    double[][] rest = plus(new Rollout(problem, floor.policy).covariance(STATE, k), -1, noise);
    double above = floor.value - dot(weight, noise);
    double[][] shape = plus(rest, 1, Matrices.identity(n, 1e-3 * margin * Dense.trace(rest)));
    double[][] bound = plus(noise, (1 - margin) * above / dot(weight, shape), shape);
    if (terminal) {
      builder.terminalCovariance(bound).relation(anyRelation());
    } else {
      builder.constraint(Constraint.covarianceBound(STATE, all, bound).withSteps(k, k));
    }
    return isResolved(above) && above > 0.05 * floor.value && Dense.trace(rest) < 1e3 * above;
  }

  /** At a risk of at most a half, the mean itself must lie within each face. */
  private boolean opposedFaces() {
    double[] a = dice.direction(n);
    double b = dot(a, witness.path.mean(STATE, step));
    double beyond = b + margin * extent();
    builder.constraint(Constraint.chance(STATE, a, b, risk).withSteps(step, step));
    builder.constraint(Constraint.chance(STATE, times(-1, a), -beyond, risk).withSteps(step, step));
    return true;
  }

  /** Two waypoints on consecutive steps, which differ by more than the range of B allows. */
  private boolean waypointsDisagree() {
    double[][] reach = Dense.gram(problem.b(step - 1));
    double size = Dense.trace(reach);
    double[][] outside = Dense.function(reach, value -> value <= 1e-14 * size ? 1 : 0);
    double[] shift = times(outside, dice.direction(n));
    double[] moved = plus(witness.path.mean(STATE, step), margin * extent(), shift);
    builder.constraint(waypoint(step - 1, all)).constraint(Constraint.waypoint(step, all, moved));
    return Dense.length(shift) > 0.1;
  }

  /** A Gaussian whose mean lies outside a ball is outside it more than half of the time. */
  private boolean waypointOutsideNorm() {
    int[] indices = dice.indices(n, 3);
    double radius = Dense.length(pick(witness.path.mean(STATE, step), indices));
    builder.constraint(waypoint(step, indices));
    builder.constraint(
        Constraint.norm(STATE, (1 - margin) * radius, risk)
            .withIndices(indices)
            .withSteps(step, step));
    return isClear(radius);
  }

  /** The mean is pinned nearer to a wall than the least deviation allows. */
  private boolean waypointNearWall() {
    double room = quantile * floor(step);
    Polytope wall = Constraint.chance(STATE, axis, mean(step) + (1 - margin) * room, risk);
    builder.constraint(waypoint(step, state)).constraint(wall.withSteps(step, step));
    return isClear(room);
  }

  /** The two faces' conditions add up to half-width ≥ quantile × deviation. */
  private boolean narrowCorridor() {
    double room = quantile * floor(step);
    builder.constraint(corridor((1 - margin) * room, risk));
    return isClear(room);
  }

  /** One component alone leaves the ball more often than the risk allows. */
  private boolean normBelowNoise() {
    double room = Tails.quantile(GAUSSIAN, risk / 2) * floor(step);
    int[] indices = dice.chance(0.5) ? all : state;
    builder.constraint(
        Constraint.norm(STATE, (1 - margin) * room, risk)
            .withIndices(indices)
            .withSteps(step, step));
    return isClear(room);
  }

  /** The witness fits the corridor, but the tangent at σr is at least σr/2. */
  private boolean referenceTooWide() {
    double room = 1.2 * quantile * witness.path.deviation(STATE, step, axis);
    double reference = 2 * room / quantile / (1 - margin);
    builder.constraint(corridor(room, risk).withReference(reference * reference));
    return isClear(room);
  }

  /**
   * Whatever came before, each step's fresh noise leaves a corridor with some least probability.
   * The budget is less than that of leaving at any of a few steps.
   */
  private boolean jointRiskSpent() {
    int last = Math.min(horizon, step + dice.integer(1, 5));
    double[] noise =
        IntStream.rangeClosed(step, last)
            .mapToDouble(k -> Dense.length(times(axis, problem.d(k - 1))))
            .toArray();
    double halfWidth = dice.uniform(2, 3.5) * noise[0];
    double stays = 1;
    for (double deviation : noise) {
      stays *= 1 - 2 * Tails.risk(GAUSSIAN, halfWidth, deviation);
    }
    double budget = (1 - margin) * (1 - stays);
    builder.constraint(corridor(halfWidth, budget).withJointRisk().withSteps(step, last));
    return last > step && isClear(noise[0] / 4) && budget < 0.5;
  }

  /** Every policy gives an uncontrollable mode the witness's mean. */
  private boolean hiddenMean() {
    double shift = dice.sign() * margin * extent();
    builder.terminalMean(plus(witness.path.mean(STATE, horizon), shift, model.hidden));
    return dice.has(Feature.UNCONTROLLABLE);
  }

  /** And the witness's variance, which an equality misses from above as well. */
  private boolean hiddenVariance() {
    double own = form(witness.path.covariance(STATE, horizon), model.hidden);
    double sign = dice.sign();
    return dice.has(Feature.UNCONTROLLABLE)
        && isResolved(own)
        && retarget(
            model.hidden, (1 + sign * margin) * own, sign > 0 ? Relation.EQUAL : anyRelation());
  }

  /** From the start or a waypoint, limited inputs cannot carry the mean to the next waypoint. */
  private boolean outOfReach(boolean box) {
    int from = step <= 20 && dice.chance(0.7) ? 0 : Math.max(0, step - dice.integer(2, 12));
    Reach reach = new Reach(problem, axis, from, step);
    double limit = 0.1;
    for (int k = from; k < step; k++) {
      double spread = 4 * Math.sqrt(Math.abs(Dense.trace(witness.path.covariance(CONTROL, k))));
      limit = Math.max(limit, Dense.length(witness.path.mean(CONTROL, k)) + spread);
    }
    double travel = limit * (box ? reach.inBox : reach.inBall);
    double coast = dot(reach.start, witness.path.mean(STATE, from)) + reach.drift;
    double[] goal = {coast + dice.sign() * (1 + margin) * travel};
    if (from > 0) {
      builder.constraint(waypoint(from, all));
    }
    builder.constraint(
        box
            ? inputBox(limit).withSteps(from, step - 1)
            : Constraint.norm(CONTROL, limit, risk).withSteps(from, step - 1));
    builder.constraint(Constraint.waypoint(step, state, goal));
    return step - from > 1 && isClear(travel) && travel < 100 * extent();
  }

  private Polytope inputBox(double limit) {
    int[] inputs = IntStream.range(0, problem.inputSize()).toArray();
    double[] upper = Arrays.stream(inputs).mapToDouble(i -> limit).toArray();
    return Constraint.box(CONTROL, inputs, times(-1, upper), upper, risk);
  }

  /**
   * By the triangle inequality for standard deviations, inputs of limited deviation take no more
   * than their reach off the open loop's deviation.
   */
  private boolean weakFeedback(boolean byBound) {
    int k = Math.min(step, 15);
    int p = problem.inputSize();
    Reach reach = new Reach(problem, axis, 0, k);
    double open = Math.sqrt(form(problem.initialCovariance(), reach.start) + reach.noiseVariance);
    double share = dice.uniform(0.2, 0.7);
    double allowed = share * open / (byBound ? reach.inBall : reach.inBox);
    double least = (1 - margin) * (1 - share) * open;
    int[] inputs = IntStream.range(0, p).toArray();
    builder.constraint(
        byBound
            ? Constraint.covarianceBound(CONTROL, inputs, Matrices.identity(p, allowed * allowed))
                .withSteps(0, k - 1)
            : inputBox(quantile * allowed).withSteps(0, k - 1));
    double[][] bound = {{least * least}};
    builder.constraint(Constraint.covarianceBound(STATE, state, bound).withSteps(k, k));
    return k > 1 && isResolved(least * least) && least > floor(k) && allowed < 100;
  }
}
