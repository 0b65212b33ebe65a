package org.covsteer.internal.ipm;

import java.util.Arrays;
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
  /** The proximal term on an auxiliary variable, relative to the objective. */
  private static final double DAMPING = 1e-6;

  private final Task task;
  private final Monitor monitor;
  private final Stage[] stages;
  private final Equations[] system;

  private final Adaptation adaptation;
  private final int degree;
  private final double[] costate;

  /** The weight of the model's cost in the objective, which is scaled to start at μ = 1. */
  private final double costWeight;

  /** The least cost of the mean. */
  private final double meanConstant;

  /** How far w may have to go. */
  private final double reach;

  private double gap;
  private double residual = 1;
  private double length = 1;
  private double stepProduct;
  private double covarianceCost;

  /** The largest entry of the last step in w. */
  private double stride = Double.POSITIVE_INFINITY;

  private double proximal;
  private double damping;

  public InteriorPoint(Task task, Monitor monitor) {
    this.task = task;
    this.monitor = monitor;
    Assembly assembly = new Assembly(task, monitor);
    stages = assembly.stages;
    system = Arrays.stream(stages).map(stage -> stage.equations).toArray(Equations[]::new);
    costate = assembly.work.vector.clone();
    degree =
        Arrays.stream(stages).flatMap(s -> Arrays.stream(s.pairs)).mapToInt(Pair::degree).sum();
    adaptation = new Adaptation(stages);
    costWeight = task.elastic() ? 0 : 1 / task.scale();
    Task.Mean mean = task.mean();
    meanConstant = mean == null ? 0 : mean.regulator().cost(mean.regulator().path());
    reach = mean == null ? 1 : 10 * mean.reach();
    covarianceCost = task.start() == null ? 0 : task.start().cost();
    setCurvature(degree);
    covarianceCost = 0;
    for (int k = 0; k < stages.length; k++) {
      linearise(k);
      stages[k].startGradient(costWeight, 1 / task.scale());
    }
  }

  /**
   * Takes one step. False if the arithmetic has given out, after which the iterate is lost.
   *
   * @param adapt whether the tangents and the shares of joint risks then move to the new iterate
   */
  public boolean step(boolean adapt) {
    // The predictor aims at μ = 0. How far it gets says how much centring the step needs.
    if (!solve(0, 0, 1)) {
      return false;
    }
    if (degree > 0) {
      double ratio = Math.max(0, 1 - length + length * length * stepProduct / gap);
      double target = Math.min(gap, Math.max(ratio * ratio * ratio * gap, adaptation.restraint()));
      double fraction = 0.9 + 0.09 * length;
      // After a short predictor, Mehrotra's term at its full size would mislead.
      solve(target / degree, Math.min(1, 4 * length), 1 / fraction);
      length = Math.min(1, fraction * length);
    }
    if (!(length > 0) || !advance(adapt)) {
      return false;
    }
    residual *= 1 - length;
    return Double.isFinite(gap);
  }

  /**
   * Finds the step towards μ, and how far up to {@code most} it can go. The predictor, which has no
   * correction, also factors the system. Each sweep does all that it can while a stage is in the
   * cache, since a long horizon does not fit there.
   */
  private boolean solve(double mu, double correction, double most) {
    boolean predictor = correction == 0 && mu == 0;
    for (int k = 0; k < stages.length; k++) {
      poll(k);
      Stage stage = stages[k];
      Filter next = k + 1 < stages.length ? stages[k + 1].filter : null;
      if (predictor && !stage.filter.factor(stage.transition, next)) {
        return false;
      }
      stage.aim(mu, correction);
      forward(system, k);
    }
    boolean sharing = adaptation.isSharing();
    length = most;
    stepProduct = 0;
    for (int k = stages.length - 1; k >= 0; k--) {
      backward(system, k);
      if (!sharing) {
        measure(stages[k], predictor);
      }
    }
    if (sharing) {
      adaptation.sharings.forEach(predictor ? this::respond : each -> {});
      Sharing.balance(adaptation.sharings, system);
      for (Stage stage : stages) {
        measure(stage, predictor);
      }
    }
    return true;
  }

  private void respond(Sharing sharing) {
    sharing.setResponse();
    for (int k = 0; k < stages.length; k++) {
      forward(sharing.response, k);
    }
    for (int k = stages.length - 1; k >= 0; k--) {
      backward(sharing.response, k);
    }
  }

  private void forward(Equations[] equations, int k) {
    if (k == 0) {
      Arrays.fill(equations[0].step, 0);
    }
    Equations next = k + 1 < stages.length ? equations[k + 1] : null;
    stages[k].filter.forward(equations[k], stages[k].transition, next);
  }

  private void backward(Equations[] equations, int k) {
    stages[k].filter.backward(equations[k], stages[k].transition, costate);
  }

  private void measure(Stage stage, boolean predictor) {
    stage.distribute();
    for (Pair pair : stage.pairs) {
      length = pair.longestStep(length);
      stepProduct += predictor ? pair.stepProduct() : 0;
    }
  }

  private boolean advance(boolean adapt) {
    if (!adapt) {
      adaptation.hold();
    }
    stride = Arrays.stream(stages).mapToDouble(Stage::stride).max().orElse(0);
    double advanced = proximal;
    setCurvature((1 - length) * gap);
    gap = 0;
    covarianceCost = 0;
    for (int k = 0; k < stages.length; k++) {
      poll(k);
      Stage earlier = k == 0 ? null : stages[k - 1];
      if (!stages[k].advance(length, earlier, advanced)) {
        return false;
      }
      if (!adapt) {
        linearise(k);
      }
    }
    if (adapt) {
      adaptation.update(length);
      for (int k = 0; k < stages.length; k++) {
        linearise(k);
      }
    }
    return true;
  }

  private void poll(int k) {
    if ((k & 15) == 0 || task.model().n() > 12) {
      monitor.poll();
    }
  }

  /** Chooses the proximal terms, which give curvature to the variables that have none. */
  private void setCurvature(double expectedGap) {
    // Without a cost, w gets that of a barrier on a distant bound. The bound comes nearer as the
    // steps shrink, since too little curvature would cost the Newton system its accuracy.
    double far = Math.min(reach, Math.max(1, 100 * stride));
    proximal = task.elastic() ? Math.max(expectedGap, gap / 10) / degree / (far * far) : 0;
    damping = DAMPING * (task.elastic() ? 0.01 : Math.min(1, costWeight * objective()));
  }

  /** Prepares a stage for the next step, and adds up its part of the gap and the cost. */
  private void linearise(int k) {
    Stage stage = stages[k];
    stage.linearise(k == 0 ? null : stages[k - 1], 2 * costWeight + proximal, damping);
    for (Pair pair : stage.pairs) {
      gap += pair.gap();
    }
    covarianceCost += stage.covarianceCost();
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
    return covarianceCost;
  }

  public double objective() {
    double sum = task.elastic() ? 0 : meanConstant + covarianceCost();
    for (Stage stage : stages) {
      sum += task.elastic() ? stage.slackCost() : stage.effort();
    }
    return sum;
  }

  /** Stores the multipliers in the task's limits. */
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
