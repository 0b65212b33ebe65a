package org.covsteer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A covariance steering problem, checked and immutable.
 *
 * <pre>
 * minimise    E Σ (x̃[k]'Q[k]x̃[k] + ũ[k]'R[k]ũ[k]) + E x̃[N]'Qf x̃[N],   k = 0..N−1
 * subject to  x[k+1] = A[k]x[k] + B[k]u[k] + c[k] + D[k]w[k]
 * </pre>
 *
 * from a given mean and covariance of x[0], under terminal conditions and {@link Constraint}s. The
 * noise w is white, with zero mean and unit covariance. x̃ and ũ are the state and the input less
 * their nominal values, which are zero unless given.
 *
 * <p>Matrices are arrays of rows. Arrays are copied on the way in and on the way out.
 */
public final class Problem {
  private static final int MAX_HORIZON = 1_000_000;
  private static final String PER_STATE = "one for each state";
  private static final String PER_INPUT = "one for each input";
  private static final String SQUARE = "states × states";

  final int horizon;
  final int n;
  final int p;
  final double[][][] a;
  final double[][][] b;
  final double[][][] d;
  final double[][] c;
  final double[][][] q;
  final double[][][] r;
  final double[][] qf;
  final double[][] nominalState;
  final double[][] nominalInput;
  final double[] initialMean;
  final double[][] initialCovariance;
  private final @Nullable Waypoint terminalMean;
  private final @Nullable CovarianceBound terminalCovariance;
  private final List<Constraint> constraints;
  private final List<String> states;
  private final List<String> inputs;
  private final Builder source;

  private Problem(Builder from) {
    source = from;
    horizon = from.horizon;
    double[][][] givenA = Checks.present("dynamics.A", from.a);
    double[][][] givenB = Checks.present("dynamics.B", from.b);
    n = Math.max(1, givenA.length == 0 ? 0 : givenA[0].length);
    p = Math.max(1, givenB.length == 0 ? 0 : Checks.columns(givenB[0]));
    a = perStep("dynamics.A", givenA, (key, m) -> matrix(key, m, n, SQUARE));
    b = perStep("dynamics.B", givenB, (key, m) -> matrix(key, m, p, "states × inputs"));
    d =
        perStep(
            "dynamics.D",
            from.d,
            (key, m) -> matrix(key, m, Checks.columns(m), "states × noise channels"));
    c =
        perStep(
            "dynamics.c",
            from.c == null ? new double[][] {new double[n]} : from.c,
            (key, v) -> vector(key, v, n, PER_STATE));
    q = perStep("cost.Q", from.q, (key, m) -> Checks.semidefinite(key, m, n, SQUARE));
    r = perStep("cost.R", from.r, (key, m) -> Checks.definite(key, m, p, "inputs × inputs"));
    qf = from.qf == null ? new double[n][n] : Checks.semidefinite("cost.Qf", from.qf, n, SQUARE);
    nominalState = path("nominal.states", from.nominalState, horizon + 1, n, PER_STATE);
    nominalInput = path("nominal.inputs", from.nominalInput, horizon, p, PER_INPUT);
    initialMean =
        vector("initial.mean", Checks.present("initial.mean", from.initialMean), n, PER_STATE);
    initialCovariance =
        Checks.semidefinite(
            "initial.covariance",
            Checks.present("initial.covariance", from.initialCovariance),
            n,
            SQUARE);
    terminalMean =
        from.terminalMean == null
            ? null
            : new Waypoint(atEnd("terminal mean", from.meanIndices), from.terminalMean)
                .resolve("terminal", n, horizon);
    terminalCovariance = from.terminalCovariance == null ? null : target(from.terminalCovariance);
    states = names("states", from.states, "x", n, PER_STATE);
    inputs = names("inputs", from.inputs, "u", p, PER_INPUT);
    List<Constraint> resolved = new ArrayList<>();
    for (Constraint constraint : from.constraints) {
      int size = constraint.variable() == Variable.STATE ? n : p;
      resolved.add(constraint.resolve("constraints[" + resolved.size() + "]", size, horizon));
    }
    constraints = List.copyOf(resolved);
  }

  private Scope atEnd(String name, int @Nullable [] indices) {
    return new Scope(name, Variable.STATE, indices, horizon, horizon);
  }

  private CovarianceBound target(double[][] covariance) {
    int[] indices = Checks.indices("terminal.indices", source.covarianceIndices, n);
    String shape = source.covarianceIndices == null ? SQUARE : "indices × indices";
    return new CovarianceBound(
        atEnd("terminal covariance", indices),
        Checks.semidefinite("terminal.covariance", covariance, indices.length, shape),
        source.relation == Relation.EQUAL);
  }

  private double[][] matrix(String key, double[][] matrix, int columns, String shape) {
    Checks.matrix(key, matrix, n, columns, shape);
    return matrix;
  }

  private static double[] vector(String key, double[] vector, int size, String each) {
    Checks.vector(key, vector, size, each);
    return vector;
  }

  /** One checked item for each step. A repeated item is checked and stored once. */
  @SuppressWarnings("ReferenceEquality")
  private <T> T[] perStep(String key, T @Nullable [] given, BiFunction<String, T, T> check) {
    T[] items = Checks.present(key, given);
    if (items.length != 1) {
      Checks.length(key + ".perStep", items.length, horizon, "one for each step");
    }
    boolean constant = Arrays.stream(items).allMatch(item -> item == items[0]);
    T[] result = Arrays.copyOf(items, horizon);
    for (int k = 0; k < horizon; k++) {
      boolean repeated = k > 0 && (constant || items[k] == items[k - 1]);
      result[k] =
          repeated
              ? result[k - 1]
              : check.apply(constant ? key : key + ".perStep[" + k + "]", items[k]);
    }
    return result;
  }

  private static double[][] path(
      String key, double @Nullable [][] given, int steps, int size, String each) {
    if (given == null) {
      double[][] zeros = new double[steps][];
      Arrays.fill(zeros, new double[size]);
      return zeros;
    }
    Checks.length(key, given.length, steps, "one for each step from 0 to " + (steps - 1));
    for (int k = 0; k < steps; k++) {
      Checks.vector(key + "[" + k + "]", given[k], size, each);
    }
    return given;
  }

  private static List<String> names(
      String key, List<String> given, String prefix, int size, String each) {
    if (!given.isEmpty()) {
      Checks.length(key, given.size(), size, each);
      return given;
    }
    String[] names = new String[size];
    for (int i = 0; i < size; i++) {
      names[i] = prefix + i;
    }
    return List.of(names);
  }

  /** Starts a problem of {@code horizon} steps, from 1 to a million. */
  public static Builder builder(int horizon) {
    if (horizon < 1 || horizon > MAX_HORIZON) {
      throw Checks.fault("horizon", Integer.toString(horizon), "1 to " + MAX_HORIZON + " steps");
    }
    return new Builder(horizon);
  }

  /** Returns a builder that holds this problem, for example to move its start or its target. */
  public Builder toBuilder() {
    return source.copy();
  }

  /** This problem with every chance constraint exact. */
  Problem withoutReferences() {
    Builder exact = source.copy();
    exact.constraints.replaceAll(c -> c instanceof Polytope faces ? faces.withoutReference() : c);
    return exact.build();
  }

  Units units() {
    return new Units(this);
  }

  List<String> names(Variable variable) {
    return variable == Variable.STATE ? states : inputs;
  }

  /** Returns N, the number of steps. */
  public int horizon() {
    return horizon;
  }

  /** Returns n, the length of the state. */
  public int stateSize() {
    return n;
  }

  /** Returns p, the length of the input. */
  public int inputSize() {
    return p;
  }

  /** Returns A[k], k = 0..N−1. */
  public double[][] a(int k) {
    return Copies.of(a[k]);
  }

  /** Returns B[k], k = 0..N−1. */
  public double[][] b(int k) {
    return Copies.of(b[k]);
  }

  /** Returns the drift c[k], k = 0..N−1. */
  public double[] c(int k) {
    return c[k].clone();
  }

  /** Returns D[k], k = 0..N−1. */
  public double[][] d(int k) {
    return Copies.of(d[k]);
  }

  /** Returns Q[k], k = 0..N−1. */
  public double[][] q(int k) {
    return Copies.of(q[k]);
  }

  /** Returns R[k], k = 0..N−1. */
  public double[][] r(int k) {
    return Copies.of(r[k]);
  }

  /** Returns Qf, which is zero unless given. */
  public double[][] terminalCost() {
    return Copies.of(qf);
  }

  /** Returns the state from which the cost is measured at step k = 0..N. */
  public double[] nominalState(int k) {
    return nominalState[k].clone();
  }

  /** Returns the input from which the cost is measured at step k = 0..N−1. */
  public double[] nominalInput(int k) {
    return nominalInput[k].clone();
  }

  /** Returns the mean of x[0]. */
  public double[] initialMean() {
    return initialMean.clone();
  }

  /** Returns the covariance of x[0]. */
  public double[][] initialCovariance() {
    return Copies.of(initialCovariance);
  }

  /** Returns the condition on the mean of x[N], or nothing if that is free. */
  public Optional<Waypoint> terminalMean() {
    return Optional.ofNullable(terminalMean);
  }

  /**
   * Returns the target for the covariance of x[N], or nothing if that is free. The bound is to be
   * met with equality if {@link #relation} says so.
   */
  public Optional<CovarianceBound> terminalCovariance() {
    return Optional.ofNullable(terminalCovariance);
  }

  /** Returns how the terminal covariance relates to its target. */
  public Relation relation() {
    return source.relation;
  }

  /** Returns the constraints in the order given, with their steps and indices spelled out. */
  public List<Constraint> constraints() {
    return constraints;
  }

  /** Returns the states' names: x0, x1, ... unless given. */
  public List<String> states() {
    return states;
  }

  /** Returns the inputs' names: u0, u1, ... unless given. */
  public List<String> inputs() {
    return inputs;
  }

  /** Returns the free text that describes the problem. */
  public String description() {
    return source.description;
  }

  /** Returns the true dynamics, if the linear ones only approximate them. */
  public Optional<Plant> plant() {
    return Optional.ofNullable(source.plant);
  }

  /** Collects a problem. The dynamics, the cost and the initial distribution are required. */
  public static final class Builder {
    private final int horizon;
    private double @Nullable [][][] a;
    private double @Nullable [][][] b;
    private double @Nullable [][][] d;
    private double @Nullable [][] c;
    private double @Nullable [][][] q;
    private double @Nullable [][][] r;
    private double @Nullable [][] qf;
    private double @Nullable [][] nominalState;
    private double @Nullable [][] nominalInput;
    private double @Nullable [] initialMean;
    private double @Nullable [][] initialCovariance;
    private double @Nullable [] terminalMean;
    private int @Nullable [] meanIndices;
    private double @Nullable [][] terminalCovariance;
    private int @Nullable [] covarianceIndices;
    private Relation relation = Relation.EQUAL;
    private final List<Constraint> constraints = new ArrayList<>();
    private List<String> states = List.of();
    private List<String> inputs = List.of();
    private String description = "";
    private @Nullable Plant plant;

    private Builder(int horizon) {
      this.horizon = horizon;
    }

    /** Sets time-invariant dynamics: A is n×n, B is n×p, and D is n×q for any q. */
    public Builder dynamics(double[][] a, double[][] b, double[][] d) {
      return dynamics(new double[][][] {a}, new double[][][] {b}, new double[][][] {d});
    }

    /** Sets the dynamics. Each array holds N matrices, or one for all steps. */
    public Builder dynamics(double[][][] a, double[][][] b, double[][][] d) {
      this.a = Copies.of(a);
      this.b = Copies.of(b);
      this.d = Copies.of(d);
      return this;
    }

    /** Sets the drift: N vectors c[k], or one for all steps. */
    public Builder drift(double[]... c) {
      this.c = Copies.shared(c, double[]::clone);
      return this;
    }

    /** Sets the weights: Q positive semidefinite and R positive definite. */
    public Builder cost(double[][] q, double[][] r) {
      return cost(new double[][][] {q}, new double[][][] {r});
    }

    /** Sets the weights. Each array holds N matrices, or one for all steps. */
    public Builder cost(double[][][] q, double[][][] r) {
      this.q = Copies.of(q);
      this.r = Copies.of(r);
      return this;
    }

    /** Sets Qf, the positive semidefinite weight on x[N]. */
    public Builder terminalCost(double[][] qf) {
      this.qf = Copies.of(qf);
      return this;
    }

    /** Measures the cost from a path of N+1 states and N inputs, in place of zero. */
    public Builder nominal(double[][] states, double[][] inputs) {
      nominalState = Copies.of(states);
      nominalInput = Copies.of(inputs);
      return this;
    }

    /** Sets the distribution of x[0]. The covariance may be singular. */
    public Builder initial(double[] mean, double[][] covariance) {
      initialMean = mean.clone();
      initialCovariance = Copies.of(covariance);
      return this;
    }

    /** Sets the mean of x[N] and the target for its covariance. Both are free until set. */
    public Builder terminal(double[] mean, double[][] covariance) {
      return terminalMean(mean).terminalCovariance(covariance);
    }

    /** Sets the mean of x[N]: of the components {@code indices}, or of all if none is given. */
    public Builder terminalMean(double[] mean, int... indices) {
      terminalMean = mean.clone();
      meanIndices = indices.length == 0 ? null : indices.clone();
      return this;
    }

    /** Sets the covariance of x[N]: of the components {@code indices}, or of all if none. */
    public Builder terminalCovariance(double[][] covariance, int... indices) {
      terminalCovariance = Copies.of(covariance);
      covarianceIndices = indices.length == 0 ? null : indices.clone();
      return this;
    }

    /** Sets how the terminal covariance relates to its target. The default is equality. */
    public Builder relation(Relation relation) {
      this.relation = relation;
      return this;
    }

    /** Adds a constraint. */
    public Builder constraint(Constraint constraint) {
      constraints.add(constraint);
      return this;
    }

    /** Names the states, for messages and plots. */
    public Builder states(String... names) {
      states = List.of(names);
      return this;
    }

    /** Names the inputs, for messages and plots. */
    public Builder inputs(String... names) {
      inputs = List.of(names);
      return this;
    }

    /** Sets free text that describes the problem. */
    public Builder description(String description) {
      this.description = description;
      return this;
    }

    /** Sets the true dynamics, which a simulation then flies. The solver does not use them. */
    public Builder plant(Plant plant) {
      this.plant = plant;
      return this;
    }

    /**
     * Returns the problem.
     *
     * @throws InvalidProblemException if a part is missing, has the wrong shape or is out of range
     */
    public Problem build() {
      return new Problem(copy());
    }

    /** Shallow, since no array is changed once it is stored. */
    private Builder copy() {
      Builder copy = new Builder(horizon);
      copy.a = a;
      copy.b = b;
      copy.d = d;
      copy.c = c;
      copy.q = q;
      copy.r = r;
      copy.qf = qf;
      copy.nominalState = nominalState;
      copy.nominalInput = nominalInput;
      copy.initialMean = initialMean;
      copy.initialCovariance = initialCovariance;
      copy.terminalMean = terminalMean;
      copy.meanIndices = meanIndices;
      copy.terminalCovariance = terminalCovariance;
      copy.covarianceIndices = covarianceIndices;
      copy.relation = relation;
      copy.constraints.addAll(constraints);
      copy.states = states;
      copy.inputs = inputs;
      copy.description = description;
      copy.plant = plant;
      return copy;
    }
  }
}
