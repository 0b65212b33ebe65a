package org.covsteer.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.covsteer.Variable;

/** All that is kept of some flights. Its size does not grow with their number. */
final class Tally {
  final MomentSums cost;
  final List<Crossings> crossings;
  final List<SamplePath> paths = new ArrayList<>();
  private final MomentSums[] states;
  private final MomentSums[] inputs;

  Tally(Forecast state, Forecast input, double predictedCost, List<Region> regions) {
    states = Arrays.stream(state.mean).map(MomentSums::new).toArray(MomentSums[]::new);
    inputs = Arrays.stream(input.mean).map(MomentSums::new).toArray(MomentSums[]::new);
    cost = new MomentSums(new double[] {predictedCost});
    crossings = regions.stream().map(Crossings::new).toList();
  }

  MomentSums sums(Variable variable, int k) {
    return (variable == Variable.STATE ? states : inputs)[k];
  }

  /** Takes in one step of a batch, in which a sample that has diverged is NaN. */
  void add(Variable variable, int k, double[][] batch) {
    MomentSums sums = sums(variable, k);
    for (double[] z : batch) {
      if (!Double.isNaN(z[0])) {
        sums.add(z);
      }
    }
    for (Crossings counts : crossings) {
      counts.add(variable, k, batch);
    }
  }

  void merge(Tally other) {
    for (int k = 0; k < states.length; k++) {
      states[k].merge(other.states[k]);
    }
    for (int k = 0; k < inputs.length; k++) {
      inputs[k].merge(other.inputs[k]);
    }
    for (int i = 0; i < crossings.size(); i++) {
      crossings.get(i).merge(other.crossings.get(i));
    }
    cost.merge(other.cost);
    paths.addAll(other.paths);
  }
}
