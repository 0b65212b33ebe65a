package org.covsteer.cli.report;

import java.util.ArrayList;
import java.util.List;
import org.covsteer.Constraint;
import org.covsteer.Policy;
import org.covsteer.Prediction;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.Variable;
import org.covsteer.simulation.SamplePath;
import org.covsteer.simulation.Simulation;

/** Gathers all that a page shows: a problem, and whatever is known of its answer. */
final class PageData {
  private final Problem problem;
  private final Node root;
  private final Node state;
  private final Node control;
  private final List<Node> constraints = new ArrayList<>();

  PageData(Problem problem) {
    this.problem = problem;
    state = new Node().put("names", problem.states());
    control = new Node().put("names", problem.inputs());
    for (Constraint constraint : problem.constraints()) {
      String key = "constraints[" + constraints.size() + "]";
      constraints.add(ProblemData.constraint(constraint).put("key", key));
    }
    root = ProblemData.of(problem);
    root.put("state", state).put("control", control).put("constraints", constraints);
  }

  void addSolution(Solution solution) {
    root.put("solution", OutcomeData.solution(solution));
    if (solution.conflicts().stream().anyMatch(c -> c.key().equals("terminal.covariance"))) {
      root.put("lastNoise", ProblemData.lastNoise(problem));
    }
  }

  void addPolicy(Policy policy, Prediction prediction, List<SamplePath> paths) {
    MomentData moments = new MomentData(problem, prediction);
    moments.addPredicted(state, Variable.STATE, paths);
    moments.addPredicted(control, Variable.CONTROL, paths);
    root.put("cost", prediction.cost()).put("hasInputNoise", policy.hasInputNoise());
    root.put("sections", moments.sections());
    for (int i = 0; i < constraints.size(); i++) {
      constraints.get(i).put("predicted", OutcomeData.predicted(prediction.constraints().get(i)));
    }
  }

  void addSimulation(Simulation simulation) {
    MomentData moments = new MomentData(problem, simulation.prediction());
    moments.addSampled(state, Variable.STATE, simulation);
    moments.addSampled(control, Variable.CONTROL, simulation);
    root.put("simulation", OutcomeData.simulation(simulation, problem.horizon()));
    for (int i = 0; i < constraints.size(); i++) {
      constraints.get(i).put("observed", OutcomeData.observed(simulation.constraints().get(i)));
    }
  }

  Node root() {
    return root;
  }
}
