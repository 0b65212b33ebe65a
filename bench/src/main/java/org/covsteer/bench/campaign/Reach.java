package org.covsteer.bench.campaign;

import static org.covsteer.bench.campaign.Dense.dot;
import static org.covsteer.bench.campaign.Dense.times;

import java.util.Arrays;
import org.covsteer.Problem;

/** a'x[to], written as start'x[from] + Σ lever[k]'u[k] + drift + noise. */
final class Reach {
  final double[] start;
  final double drift;
  final double noiseVariance;

  /** Σ ‖lever[k]‖₁: how far inputs with entries up to 1 can move a'x[to]. */
  final double inBox;

  /** Σ ‖lever[k]‖₂: the same for inputs of length up to 1. */
  final double inBall;

  Reach(Problem problem, double[] a, int from, int to) {
    double[] row = a;
    double moved = 0;
    double variance = 0;
    double box = 0;
    double ball = 0;
    for (int k = to - 1; k >= from; k--) {
      double[] lever = times(row, problem.b(k));
      double[] noise = times(row, problem.d(k));
      box += Arrays.stream(lever).map(Math::abs).sum();
      ball += Dense.length(lever);
      variance += dot(noise, noise);
      moved += dot(row, problem.c(k));
      row = times(row, problem.a(k));
    }
    start = row;
    drift = moved;
    noiseVariance = variance;
    inBox = box;
    inBall = ball;
  }
}
