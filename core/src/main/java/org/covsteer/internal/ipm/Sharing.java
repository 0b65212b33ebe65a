package org.covsteer.internal.ipm;

import java.util.Arrays;
import java.util.List;
import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.RiskBudget;

/**
 * The shares of one joint risk.
 *
 * <p>At the best sharing, a little more risk saves the same on every limit: λσ = ν φ(quantile),
 * with φ the density and ν the price of risk. So each quantile is a function of its multiplier λ.
 * The Newton system takes that into account: a limit gives by c (Δλ − λ Δν/ν), with a compliance c
 * on its diagonal, and Δν/ν is the one further unknown that keeps the sum of the shares.
 */
final class Sharing {
  /** The part of the budget that is spread evenly, so that no quantile grows without end. */
  private static final double RESERVE = 1e-5;

  /** Overstating the compliance damps the swings that the unmodelled change of σ sets off. */
  private static final double DAMPING = 1.4;

  /** The system whose solution is the response to Δν/ν = 1. */
  final Equations[] response;

  private final RiskBudget budget;
  private final List<Adaptation.Member> members;
  private final ScalarRow[] rows;
  private final double[] shares;

  /** How far each limit gives along the whole step. */
  private final double[] gives;

  private boolean moving;

  Sharing(RiskBudget budget, List<Adaptation.Member> members, Stage[] stages) {
    this.budget = budget;
    this.members = members;
    rows = members.stream().map(member -> (ScalarRow) member.row).toArray(ScalarRow[]::new);
    shares = new double[rows.length];
    Arrays.fill(shares, budget.total() / rows.length);
    gives = new double[rows.length];
    response = Arrays.stream(stages).map(Stage::newEquations).toArray(Equations[]::new);
  }

  boolean isMoving() {
    return moving;
  }

  /** Sets the right-hand side of the response. */
  void setResponse() {
    for (int i = 0; i < rows.length; i++) {
      response[members.get(i).step].rows[rows[i].start] = -rows[i].compliance * rows[i].price();
    }
  }

  /** Σ λ c Δλ for a solution. */
  private double drawn(Equations[] solution) {
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      double step = solution[members.get(i).step].multipliers[rows[i].start];
      sum += rows[i].price() * rows[i].compliance * step;
    }
    return sum;
  }

  /** Adds to a solution the responses that keep every budget: Σ λ c (Δλ − λ Δν/ν) = 0. */
  static void balance(List<Sharing> all, Equations[] solution) {
    int count = all.size();
    Mat system = new Mat(count, count);
    double[] change = new double[count];
    double[] size = new double[count];
    for (int a = 0; a < count; a++) {
      for (ScalarRow row : all.get(a).rows) {
        size[a] += row.price() * row.price() * row.compliance;
      }
      for (int b = 0; b < count; b++) {
        system.a[a][b] = (a == b ? size[a] : 0) - all.get(a).drawn(all.get(b).response);
      }
      change[a] = all.get(a).drawn(solution);
    }
    Cholesky.factor(system, (row, pivot) -> Math.max(pivot, 1e-10 * size[row]));
    Cholesky.forward(system, change);
    Cholesky.backward(system, change);
    for (int a = 0; a < count; a++) {
      for (int k = 0; k < solution.length; k++) {
        solution[k].addSolution(change[a], all.get(a).response[k]);
      }
    }
    for (int a = 0; a < count; a++) {
      all.get(a).predict(solution, change[a]);
    }
  }

  private void predict(Equations[] solution, double priceChange) {
    for (int i = 0; i < rows.length; i++) {
      double step = solution[members.get(i).step].multipliers[rows[i].start];
      gives[i] = rows[i].compliance * (step - rows[i].price() * priceChange);
    }
  }

  /** Shares the risk out by the multipliers. Returns the worth of what the step did not foresee. */
  double update(double length) {
    double even = budget.total() * RESERVE / rows.length;
    double[] before = members.stream().mapToDouble(member -> member.tangent.quantile).toArray();
    double[] wanted = new double[rows.length];
    for (int pass = 0; pass < 4; pass++) {
      // A share is λσ/ν times Mills' ratio, which itself depends a little on the share.
      double[] ratio = new double[rows.length];
      Arrays.setAll(ratio, i -> budget.millsRatio(members.get(i).tangent.quantile));
      Arrays.setAll(wanted, i -> rows[i].price() * members.get(i).spread() * ratio[i]);
      normalise(wanted);
      for (int i = 0; i < rows.length; i++) {
        double free = shares[i] / (even + shares[i]);
        double slope = 1 + free * (ratio[i] * steepness(members.get(i).tangent.quantile) - 1);
        shares[i] *= Math.pow(wanted[i] / shares[i], 1 / Math.max(slope, 0.6));
      }
      normalise(shares);
      for (int i = 0; i < rows.length; i++) {
        members.get(i).tangent.quantile = budget.quantile(even + shares[i]);
      }
    }
    double surprise = 0;
    for (int i = 0; i < rows.length; i++) {
      Adaptation.Member member = members.get(i);
      double quantile = member.tangent.quantile;
      double given = member.spread() * (before[i] - quantile);
      surprise += rows[i].price() * Math.abs(given - length * gives[i]);
      double free = shares[i] / (even + shares[i]);
      rows[i].compliance =
          DAMPING * free * member.spread() / (rows[i].price() * steepness(quantile));
    }
    moving = true;
    return surprise;
  }

  private double steepness(double quantile) {
    return Math.max(0.1, budget.steepness(quantile));
  }

  private void normalise(double[] values) {
    double factor = budget.total() * (1 - RESERVE) / Arrays.stream(values).sum();
    Arrays.setAll(values, i -> Math.max(values[i] * factor, 1e-200));
  }

  /** Fixes the shares. */
  void hold() {
    moving = false;
    Arrays.fill(gives, 0);
    for (ScalarRow row : rows) {
      row.compliance = 0;
    }
  }
}
