package org.covsteer.internal.ipm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.covsteer.internal.cone.Pair;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Feedback;
import org.covsteer.internal.program.MeanPath;
import org.covsteer.internal.program.MeanRegulator;
import org.covsteer.internal.program.Monitor;

/**
 * A primal-dual interior-point method for the paper's semidefinite program, with Nesterov–Todd
 * scaling and Mehrotra's corrector. An iteration takes time linear in the horizon.
 *
 * <p>The caller takes {@link #step}s, and decides when to stop.
 */
public final class InteriorPoint {
  /** The share of the way to the cone's boundary that a step may go. */
  private static final double TO_BOUNDARY = 0.99;

  private final Task task;
  private final Monitor monitor;
  private final Stage[] stages;
  private final Equations[] system;
  private final Pair[] pairs;
  private final Adaptation adaptation;
  private final int degree;
  private final double[] costate;

  /** The weight of the model's cost in the objective, which is scaled to start at μ = 1. */
  private final double costWeight;

  /** The least cost of the mean, and how far w may have to go. */
  private final double meanConstant;

  private final double reach;

  private double gap;
  private double residual = 1;
  private double length = 1;
  private double proximal;

  public InteriorPoint(Task task, Monitor monitor) {
    this.task = task;
    this.monitor = monitor;
    Assembly assembly = new Assembly(task, monitor);
    stages = assembly.stages;
    system = Arrays.stream(stages).map(stage -> stage.equations).toArray(Equations[]::new);
    costate = assembly.work.vector.clone();
    List<Pair> all = new ArrayList<>();
    for (Stage stage : stages) {
      all.addAll(stage.pairs());
    }
    pairs = all.toArray(new Pair[0]);
    degree = all.stream().mapToInt(Pair::degree).sum();
    gap = degree;
    adaptation = new Adaptation(stages);
    costWeight = task.elastic() ? 0 : 1 / task.scale();
    Task.Mean mean = task.mean();
    meanConstant = mean == null ? 0 : mean.regulator().cost(mean.regulator().path());
    reach = mean == null ? 1 : Tune.get("reach", 10) * mean.reach();
    linearise();
    for (Stage stage : stages) {
      stage.startGradient(costWeight, 1 / task.scale());
    }
  }

  /**
   * Takes one step. False if the arithmetic has given out, after which the iterate is lost.
   *
   * @param adapt whether the tangents and the shares of joint risks then move to the new iterate
   */
  public boolean step(boolean adapt) {
    if (!factor()) {
      if (Tune.LOG) System.out.println("FAIL factor");
      return false;
    }
    // The predictor aims at μ = 0. How far it gets says how much centring the step needs.
    for (Pair pair : pairs) {
      pair.aim(0, 0);
    }
    solve();
    length = longestStep(1);

    if (degree > 0) {
      double product = 0;
      for (Pair pair : pairs) {
        product += pair.stepProduct();
      }
      double ratio = Math.max(0, 1 - length + length * length * product / gap);
      double centring =
          Math.min(1, Math.max(Math.pow(ratio, Tune.get("pow", 3)), adaptation.restraint() / gap));
      for (Pair pair : pairs) {
        pair.aim(centring * gap / degree, Math.min(1, Tune.get("corr", 2) * length));
      }
      solve();

      double fraction =
          Math.min(Tune.get("frac", TO_BOUNDARY), Tune.get("frac0", 0.9) + 0.09 * length);
      length = Math.min(1, fraction * longestStep(1 / fraction));
    }
    if (!(length > 0)) {
      return false;
    }
    for (int k = 0; k < stages.length; k++) {
      poll(k);
      if (!stages[k].advance(length, k == 0 ? null : stages[k - 1], proximal)) {
        if (Tune.LOG) System.out.println("FAIL advance " + k + " len " + length);
        return false;
      }
    }
    residual *= 1 - length;
    if (adapt) {
      adaptation.update(length);
    } else {
      adaptation.hold();
    }
    gap = 0;
    for (Pair pair : pairs) {
      gap += pair.gap();
    }
    linearise();
    return Double.isFinite(gap);
  }

  private void poll(int k) {
    if ((k & 15) == 0 || task.model().n() > 12) {
      monitor.poll();
    }
  }

  private void linearise() {
    // Without a cost, w has no curvature. It gets that of a barrier on a distant bound.
    proximal = task.elastic() ? gap / degree / (reach * reach) : 0;
    double damping =
        task.elastic()
            ? Tune.get("dampE", 1e-6)
            : Tune.get("damp", 1e-6) * Math.min(1, costWeight * objective());
    for (int k = 0; k < stages.length; k++) {
      stages[k].linearise(k == 0 ? null : stages[k - 1], 2 * costWeight + proximal, damping);
    }
  }

  private boolean factor() {
    for (int k = 0; k < stages.length; k++) {
      poll(k);
      Stage stage = stages[k];
      if (!stage.filter.factor(
          stage.transition, k + 1 < stages.length ? stages[k + 1].filter : null)) {
        return false;
      }
    }
    for (int i = 0; isSharing() && i < adaptation.sharings.size(); i++) {
      adaptation.sharings.get(i).setResponse();
      sweep(adaptation.sharings.get(i).response);
    }
    return true;
  }

  private void solve() {
    for (Stage stage : stages) {
      stage.setRightSide();
    }
    sweep(system);
    if (isSharing()) {
      Sharing.balance(adaptation.sharings, system);
    }
    for (Stage stage : stages) {
      stage.distribute();
    }
  }

  private boolean isSharing() {
    return !adaptation.sharings.isEmpty() && adaptation.sharings.get(0).isMoving();
  }

  private void sweep(Equations[] equations) {
    Arrays.fill(equations[0].step, 0);
    for (int k = 0; k < stages.length; k++) {
      Equations next = k + 1 < stages.length ? equations[k + 1] : null;
      stages[k].filter.forward(equations[k], stages[k].transition, next);
    }
    for (int k = stages.length - 1; k >= 0; k--) {
      stages[k].filter.backward(equations[k], stages[k].transition, costate);
    }
  }

  private double longestStep(double most) {
    double longest = most;
    for (Pair pair : pairs) {
      longest = pair.longestStep(longest);
    }
    return longest;
  }

  /** The complementarity, which is the duality gap once the residuals have gone. */
  public double gap() {
    return gap * task.scale();
  }

  /** The share of the starting residuals that is left. */
  public double residual() {
    return residual;
  }

  /** The length of the last step, at most 1. */
  public double stepLength() {
    return length;
  }

  /** An estimate of what moving the tangents and the risks once more would save. */
  public double adaptationGain() {
    return adaptation.gain() * task.scale();
  }

  public double covarianceCost() {
    double sum = 0;
    for (Stage stage : stages) {
      sum += stage.covarianceCost();
    }
    return sum;
  }

  public double objective() {
    double sum = task.elastic() ? 0 : meanConstant + covarianceCost();
    for (Stage stage : stages) {
      sum += task.elastic() ? stage.slackCost() : stage.effort();
    }
    return sum;
  }

  /** Stores the multipliers in the task's limits, and the auxiliaries' values in them. */
  public void publish() {
    for (Stage stage : stages) {
      stage.publish(task.scale());
    }
  }

  /** The iterate's gains, for a task with a covariance. */
  public Feedback feedback() {
    Mat[] bases = Arrays.stream(stages).map(stage -> stage.basis).toArray(Mat[]::new);
    Mat[] points = Arrays.stream(stages).map(stage -> stage.block.v).toArray(Mat[]::new);
    return Objects.requireNonNull(task.start()).feedback(bases, points);
  }

  /** The path of the mean under the iterate's inputs, for a task with a mean. */
  public MeanPath meanPath() {
    MeanRegulator regulator = Objects.requireNonNull(task.mean()).regulator();
    double[][] offsets = new double[stages.length - 1][];
    for (int k = 0; k < offsets.length; k++) {
      Layout layout = stages[k].layout;
      double[] w =
          Arrays.copyOfRange(stages[k].point, layout.inputStart(), layout.auxiliaryStart());
      offsets[k] = regulator.feedforward[k].clone();
      regulator.riccati.inverseRoot[k].addTimes(offsets[k], 1, w);
    }
    return regulator.path(offsets);
  }
}
