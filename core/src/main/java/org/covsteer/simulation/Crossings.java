package org.covsteer.simulation;

import java.util.Arrays;
import java.util.BitSet;
import org.covsteer.Constraint;
import org.covsteer.Variable;

/** Counts of the samples that leave a {@link Region}. */
final class Crossings {
  private final Region region;
  private final Constraint constraint;

  /** By step, from the constraint's first, and by face. */
  private final int[][] byFace;

  /** By step, across any face. */
  private final int[] byStep;

  /** The samples of this batch that have left at some step. */
  private final BitSet left = new BitSet();

  private int paths;

  Crossings(Region region) {
    this.region = region;
    constraint = region.constraint();
    byStep = new int[constraint.lastStep() - constraint.firstStep() + 1];
    byFace = new int[byStep.length][region.faces()];
  }

  /** Counts one step of a batch. A sample that has diverged is NaN, and crosses every face. */
  void add(Variable variable, int k, double[][] batch) {
    int at = k - constraint.firstStep();
    if (variable != constraint.variable() || at < 0 || at >= byStep.length) {
      return;
    }
    for (int sample = 0; sample < batch.length; sample++) {
      double[] z = batch[sample];
      boolean outside = false;
      for (int face = 0; face < region.faces(); face++) {
        if (Double.isNaN(z[0]) || region.crossing().test(face, z)) {
          byFace[at][face]++;
          outside = true;
        }
      }
      if (outside) {
        byStep[at]++;
        paths += left.get(sample) ? 0 : 1;
        left.set(sample);
      }
    }
  }

  void merge(Crossings other) {
    paths += other.paths;
    for (int at = 0; at < byStep.length; at++) {
      byStep[at] += other.byStep[at];
      for (int face = 0; face < region.faces(); face++) {
        byFace[at][face] += other.byFace[at][face];
      }
    }
  }

  /** The worst case's interval allows for being one of {@code conditions} in a simulation. */
  Observation observe(int samples, int conditions) {
    int first = constraint.firstStep();
    int[] counts =
        region.joint()
            ? byStep
            : Arrays.stream(byFace).mapToInt(faces -> faces[largest(faces)]).toArray();
    double faces = region.joint() ? 1 : region.faces();
    int at = largest(counts);
    Estimate pathRate = Intervals.rate(paths, samples, 1);
    Estimate worst =
        region.joint()
            ? Intervals.rate(paths, samples, conditions)
            : Intervals.rate(counts[at], samples, faces * counts.length * conditions);
    return new Observation(
        constraint,
        Measure.RATE,
        region.risk(),
        new Observation.Worst(worst, first + at, largest(byFace[at])),
        step -> Intervals.rate(counts[step - first], samples, faces),
        pathRate);
  }

  private static int largest(int[] counts) {
    int at = 0;
    for (int i = 1; i < counts.length; i++) {
      at = counts[i] > counts[at] ? i : at;
    }
    return at;
  }
}
