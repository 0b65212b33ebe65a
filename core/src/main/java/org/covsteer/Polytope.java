package org.covsteer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.Tangent;
import org.covsteer.internal.program.Term;
import org.jspecify.annotations.Nullable;

/**
 * Chance constraints on half-spaces a[i]'z ≤ b[i]. See {@link Constraint#chance}, {@link
 * Constraint#box} and {@link Constraint#polytope}.
 */
public final class Polytope extends Constraint {
  static final String CHANCE = "chance";
  static final String POLYTOPE = "polytope";
  private static final String BOX = "box";

  /** The half-spaces. Until a box is resolved, a holds its two corners and b is empty. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Faces(String type, double[][] a, double[] b) {
    boolean areCorners() {
      return type.equals(BOX) && b.length == 0;
    }
  }

  private record Risk(double value, boolean joint, TailBound bound) {}

  private final Faces faces;
  private final Risk risk;

  /** The reference covariance for a variable of a given size. */
  private final @Nullable IntFunction<double[][]> reference;

  private Polytope(
      Scope scope, Faces faces, Risk risk, @Nullable IntFunction<double[][]> reference) {
    super(scope);
    this.faces = faces;
    this.risk = risk;
    this.reference = reference;
  }

  static Polytope of(String type, Variable variable, double[][] a, double[] b, double risk) {
    return of(Scope.of(variable, null), new Faces(type, Copies.of(a), b.clone()), risk);
  }

  private static Polytope of(Scope scope, Faces faces, double risk) {
    return new Polytope(scope, faces, new Risk(risk, false, TailBound.GAUSSIAN), null);
  }

  static Polytope box(Scope scope, double[] lower, double[] upper, double risk) {
    double[][] corners = {lower.clone(), upper.clone()};
    return of(scope, new Faces(BOX, corners, new double[0]), risk);
  }

  /** Returns a copy with this name. */
  public Polytope withName(String name) {
    return new Polytope(scope.withName(name), faces, risk, reference);
  }

  /** Returns a copy that holds from step {@code from} to step {@code to}, both included. */
  public Polytope withSteps(int from, int to) {
    return new Polytope(scope.withSteps(from, to), faces, risk, reference);
  }

  /** Returns a copy with this assumption on the noise. The default is Gaussian. */
  public Polytope withBound(TailBound bound) {
    return new Polytope(scope, faces, new Risk(risk.value(), risk.joint(), bound), reference);
  }

  /**
   * Returns a copy whose risk is that of crossing any face at any step. The solver shares it out by
   * Boole's inequality, and moves it to where it lowers the cost.
   */
  public Polytope withJointRisk() {
    return new Polytope(scope, faces, new Risk(risk.value(), true, risk.bound()), reference);
  }

  /**
   * Returns a copy that is linearised once, at this covariance of the whole variable (the paper's
   * Σr or Yr). That is convex and conservative. Without a reference the exact constraint is meant.
   */
  public Polytope withReference(double[][] covariance) {
    double[][] copy = Copies.of(covariance);
    return new Polytope(scope, faces, risk, size -> Copies.of(copy));
  }

  /** Returns a copy that is linearised once, at {@code variance} times the identity. */
  public Polytope withReference(double variance) {
    return new Polytope(scope, faces, risk, size -> Matrices.identity(size, variance));
  }

  @Override
  public String type() {
    return faces.type();
  }

  /**
   * Returns the faces' normals, one in each row. A box has its faces only as a constraint of a
   * problem: for each index the lower and then the upper one, less those that are open.
   */
  public double[][] a() {
    return faces.areCorners() ? new double[0][] : Copies.of(faces.a());
  }

  /** Returns the faces' right-hand sides. */
  public double[] b() {
    return faces.b().clone();
  }

  /** Returns the allowed risk: for each face and step, or for all together if it is joint. */
  public double risk() {
    return risk.value();
  }

  /** Returns whether {@link #risk} is shared among all faces and steps. */
  public boolean isJoint() {
    return risk.joint();
  }

  /** Returns the assumption on the noise. */
  public TailBound bound() {
    return risk.bound();
  }

  /** Returns the covariance at which the constraint is linearised, if there is one. */
  public Optional<double[][]> reference() {
    return Optional.ofNullable(reference).map(r -> r.apply(Checks.columns(faces.a())));
  }

  @Override
  Polytope resolve(String key, int size, int horizon) {
    Scope resolved = scope.resolve(key, size, horizon);
    Faces full = faces.areCorners() ? facesOfBox(key, size) : faces;
    if (type().equals(CHANCE)) {
      Checks.vector(key + ".a", full.a()[0], size, scope.each());
      Checks.finite(key + ".b", full.b()[0]);
    } else {
      Checks.matrix(key + ".a", full.a(), Math.max(1, full.a().length), size, "faces × components");
      Checks.vector(key + ".b", full.b(), full.a().length, "one for each row of a");
    }
    for (double[] normal : full.a()) {
      if (Arrays.stream(normal).allMatch(entry -> entry == 0)) {
        throw Checks.fault(key + ".a", "a normal of zeros only", "a direction to limit");
      }
    }
    Checks.risk(key + (isJoint() ? ".jointRisk" : ".risk"), risk());
    Polytope result = new Polytope(resolved.withIndices(null), full, risk, null);
    return reference == null
        ? result
        : result.withReference(checkReference(key + ".reference", reference.apply(size), full));
  }

  private static double[][] checkReference(String key, double[][] given, Faces full) {
    int size = full.a()[0].length;
    double[][] covariance = Checks.semidefinite(key, given, size, "the variable's covariance");
    for (double[] normal : full.a()) {
      if (!(Moments.quadratic(covariance, normal) > 0)) {
        throw Checks.fault(key, "no variance across a face", "a positive variance to linearise at");
      }
    }
    return covariance;
  }

  private Faces facesOfBox(String key, int size) {
    int[] indices = chosen();
    double[] lower = faces.a()[0];
    double[] upper = faces.a()[1];
    Checks.length(key + ".lower", lower.length, indices.length, scope.each());
    Checks.length(key + ".upper", upper.length, indices.length, scope.each());
    List<double[]> a = new ArrayList<>();
    double[] b = new double[2 * indices.length];
    for (int i = 0; i < indices.length; i++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        double limit = sign < 0 ? lower[i] : upper[i];
        if (sign * limit != Double.POSITIVE_INFINITY) {
          Checks.finite(key + (sign < 0 ? ".lower" : ".upper"), limit);
          double[] normal = new double[size];
          normal[indices[i]] = sign;
          b[a.size()] = sign * limit;
          a.add(normal);
        }
      }
      if (lower[i] > upper[i]) {
        throw Checks.fault(
            key + ".lower",
            Text.given(lower[i]) + " at index " + i,
            "at most the upper limit, " + Text.given(upper[i]));
      }
    }
    if (a.isEmpty()) {
      throw Checks.fault(key, "a box that is open on every side", "a finite lower or upper limit");
    }
    return new Faces(BOX, a.toArray(new double[0][]), Arrays.copyOf(b, a.size()));
  }

  /** The same constraint, exact. */
  Polytope withoutReference() {
    return new Polytope(scope, faces, risk, null);
  }

  /** The standard deviation across each face at the reference, or zeros if there is none. */
  private double[] referencePoints() {
    double[][] covariance = reference().orElse(null);
    return Arrays.stream(faces.a())
        .mapToDouble(a -> covariance == null ? 0 : Math.sqrt(Moments.quadratic(covariance, a)))
        .toArray();
  }

  /** a'μ + quantile √(a'Σa) ≤ b, for each face and step. */
  @Override
  void lower(Lowering out) {
    double[] points = referencePoints();
    SharedRisk budget = isJoint() ? new SharedRisk(bound(), risk()) : null;
    double quantile = bound().quantile(isJoint() ? risk() / stepCount() / points.length : risk());
    for (int face = 0; face < points.length; face++) {
      double[] a = faces.a()[face];
      Mat row = out.direction(a);
      List<Term> terms = List.of(Term.ofMean(Lowering.row(row, 0), Lowering.ONE));
      double[] unit = {Lowering.size(row, 0)};
      for (int k = firstStep(); k <= lastStep(); k++) {
        boolean exact = reference == null;
        Tangent tangent = new Tangent(quantile, exact ? unit[0] : points[face], exact, budget);
        Mat room = Lowering.scalar(faces.b()[face] - Moments.linear(out.nominal(k), a));
        out.add(Limit.chance(out.place(face, k), row, tangent, terms, room, unit));
      }
    }
  }

  @Override
  ConstraintReport check(Trajectory path) {
    return new FaceCheck(this, faces.a(), faces.b(), referencePoints(), path).report();
  }

  @Override
  String describe(List<String> names, int face) {
    double[] a = faces.a()[face];
    boolean below = Arrays.stream(a).allMatch(entry -> entry <= 0);
    return Text.combination(Arrays.stream(a).map(entry -> below ? -entry : entry).toArray(), names)
        + (below ? " ≥ " : " ≤ ")
        + Text.given(below ? -faces.b()[face] : faces.b()[face])
        + (isJoint() ? " at joint risk " : " at risk ")
        + Text.given(risk());
  }
}
