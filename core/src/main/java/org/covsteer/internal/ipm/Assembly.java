package org.covsteer.internal.ipm;

import java.util.ArrayList;
import java.util.List;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.covsteer.internal.program.Auxiliary;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.MeanPath;
import org.covsteer.internal.program.MeanRegulator;
import org.covsteer.internal.program.Model;
import org.covsteer.internal.program.Monitor;
import org.covsteer.internal.program.Term;

/** Builds the stages of a {@link Task}, with all the memory that its iterations will use. */
final class Assembly {
  final Stage[] stages;
  final Workspace work;

  private final Task task;
  private final Model model;
  private final Layout[] layouts;
  private final List<List<Limit>> limits = new ArrayList<>();
  private final List<List<Auxiliary>> auxiliaries = new ArrayList<>();

  Assembly(Task task, Monitor monitor) {
    this.task = task;
    model = task.model();
    int last = model.horizon();
    layouts = new Layout[last + 1];
    Start start = task.start();
    boolean mean = task.mean() != null;
    for (int k = 0; k <= last; k++) {
      layouts[k] =
          new Layout(
              start == null ? 0 : start.rank[k],
              start == null ? 0 : start.basis[k].rows,
              mean ? model.n() : 0,
              mean && k < last ? model.p() : 0);
      limits.add(new ArrayList<>());
      auxiliaries.add(new ArrayList<>());
    }
    for (Limit limit : task.limits()) {
      limits.get(limit.step()).add(limit);
      for (Term term : limit.terms) {
        List<Auxiliary> own = auxiliaries.get(limit.step());
        if (term.auxiliary() != null && !own.contains(term.auxiliary())) {
          own.add(term.auxiliary());
        }
      }
    }
    work = workspace();
    stages = new Stage[last + 1];
    for (int k = 0; k < last; k++) {
      monitor.poll();
      stages[k] = new Stage(data(k), transition(k), layouts[k + 1].stateSize(), work);
    }
    stages[last] = new Stage(data(last), null, -1, work);
  }

  private Workspace workspace() {
    int last = model.horizon();
    int rank = 0;
    int small = model.n() + model.p();
    int mostAuxiliaries = 0;
    int mostRows = 0;
    int rows = 0;
    for (int k = 0; k <= last; k++) {
      rank = Math.max(rank, layouts[k].rank());
      mostAuxiliaries = Math.max(mostAuxiliaries, auxiliaries.get(k).size());
      small = Math.max(small, k < last ? model.noise()[k].rows : 0);
      mostRows = Math.max(mostRows, rows);
      rows = 0;
      for (Limit limit : limits.get(k)) {
        rows += Rows.count(limit);
        small = Math.max(small, limit.order());
      }
    }
    int order = task.start() == null ? 0 : rank + model.p();
    Layout largest = new Layout(rank, order, layouts[0].means(), layouts[0].inputs());
    return new Workspace(largest, small, mostAuxiliaries, mostRows, rows, model.workers());
  }

  private Transition transition(int k) {
    Start start = task.start();
    Task.Mean mean = task.mean();
    Mat ft = start == null ? new Mat(0, 0) : start.transition[k].copy();
    Mat a = new Mat(0, 0);
    Mat b = a;
    if (mean != null) {
      a = mean.regulator().riccati.closedLoop[k];
      b = new Mat(model.n(), model.p()).mul(model.b()[k], mean.regulator().riccati.inverseRoot[k]);
    }
    return new Transition(layouts[k], layouts[k + 1], ft, a, b, work);
  }

  private Stage.Data data(int k) {
    Layout layout = layouts[k];
    List<Auxiliary> own = auxiliaries.get(k);
    double[] point = new double[layout.auxiliaryStart() + own.size()];
    for (int i = 0; i < own.size(); i++) {
      point[layout.auxiliaryStart() + i] = own.get(i).size;
    }
    double[] drift = new double[0];
    Task.Mean mean = task.mean();
    if (mean != null) {
      startMean(k, mean.regulator(), mean.path(), point);
      drift = k == 0 ? model.startMean() : model.c()[k - 1].clone();
      if (k > 0) {
        model.b()[k - 1].addTimes(drift, 1, mean.regulator().feedforward[k - 1]);
      }
    }
    Start start = task.start();
    List<Rows> rows = new ArrayList<>();
    int count = 0;
    for (Limit limit : limits.get(k)) {
      Mat directions = start == null ? new Mat(0, 0) : start.directions(limit);
      List<Rows.Linear> terms = new ArrayList<>();
      for (Term term : limit.terms) {
        terms.add(linear(limit, term));
      }
      rows.add(
          limit.order() == 1
              ? new ScalarRow(limit, count, layout, directions, terms, point, task.scale(), work)
              : new MatrixRows(limit, count, layout, directions, terms, point, task.scale(), work));
      count += Rows.count(limit);
    }
    Mat none = new Mat(0, 0);
    return new Stage.Data(
        layout,
        start == null ? none : start.basis[k].copy(),
        start == null ? none : start.weights(k),
        start == null ? none : start.inflow[k].copy(),
        drift,
        point,
        own,
        rows);
  }

  /** Writes μ, and w = T⁻¹(v − Kμ − f). */
  private void startMean(int k, MeanRegulator regulator, MeanPath path, double[] point) {
    Layout layout = layouts[k];
    System.arraycopy(path.states()[k], 0, point, layout.meanStart(), model.n());
    if (layout.inputs() > 0) {
      double[] w = path.inputs()[k].clone();
      regulator.riccati.gain[k].addTimes(w, -1, path.states()[k]);
      Vectors.add(w, -1, regulator.feedforward[k], w.length);
      Cholesky.backward(regulator.riccati.inverseRoot[k], w);
      System.arraycopy(w, 0, point, layout.inputStart(), w.length);
    }
  }

  /** A term in the stage's own variables. */
  private Rows.Linear linear(Limit limit, Term term) {
    int k = limit.step();
    Layout layout = layouts[k];
    double[] g = term.g();
    Task.Mean mean = task.mean();
    if (g == null || mean == null) {
      int place = layout.auxiliaryStart() + auxiliaries.get(k).indexOf(term.auxiliary());
      return new Rows.Linear(new int[] {place}, new double[] {1}, 0, term.matrix());
    }
    int n = model.n();
    int[] places = new int[limit.place.onInput() ? n + g.length : n];
    for (int i = 0; i < places.length; i++) {
      places[i] = i < n ? layout.meanStart() + i : layout.inputStart() + i - n;
    }
    if (!limit.place.onInput()) {
      return new Rows.Linear(places, g, 0, term.matrix());
    }
    // g'v = g'(Kμ + f + Tw)
    double[] coefficients = Vectors.padded(places.length);
    double[] ofInput = Vectors.padded(g.length);
    mean.regulator().riccati.gain[k].addTransposedTimes(coefficients, 1, g);
    mean.regulator().riccati.inverseRoot[k].addTransposedTimes(ofInput, 1, g);
    System.arraycopy(ofInput, 0, coefficients, n, g.length);
    double constant = Vectors.dot(g, mean.regulator().feedforward[k], g.length);
    return new Rows.Linear(places, coefficients, constant, term.matrix());
  }
}
