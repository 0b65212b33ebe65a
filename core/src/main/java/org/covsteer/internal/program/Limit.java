package org.covsteer.internal.program;

import java.util.ArrayList;
import java.util.List;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The one form to which every constraint is lowered, on the state or the input of one step:
 *
 * <pre>
 * weight C V C' + offset I + Σ terms ⪯ bound,   or = bound
 * </pre>
 *
 * V is the variable's covariance, and C holds the directions as rows. A limit of order 1 with
 * several directions takes the trace of C V C'. Both sides are in the user's units.
 */
public final class Limit {
  /**
   * Where a limit acts and what it came from.
   *
   * @param origin the caller's number for the constraint
   * @param face the caller's number for the part of it
   */
  public record Place(int origin, int face, int step, boolean onInput) {}

  /** The face of a limit that only defines an auxiliary variable, and so is never to blame. */
  public static final int DEFINITION = -1;

  public final Place place;
  public final boolean equality;
  public final Mat directions;
  public final List<Term> terms;
  public final Mat bound;

  /** The natural size of each diagonal entry of the bound. */
  public final double[] unit;

  /** Where the limit is a chance constraint, the tangent that gives its weight and offset. */
  public final @Nullable Tangent tangent;

  /** Λ: where an engine starts from, and what it leaves. */
  public final Mat multiplier;

  private final double weight;

  private Limit(
      Place place,
      boolean equality,
      Mat directions,
      double weight,
      @Nullable Tangent tangent,
      List<Term> terms,
      Mat bound,
      double[] unit) {
    this(
        place,
        equality,
        directions,
        weight,
        tangent,
        terms,
        bound,
        unit,
        new Mat(bound.rows, bound.rows));
  }

  private Limit(
      Place place,
      boolean equality,
      Mat directions,
      double weight,
      @Nullable Tangent tangent,
      List<Term> terms,
      Mat bound,
      double[] unit,
      Mat multiplier) {
    this.place = place;
    this.equality = equality;
    this.directions = directions;
    this.weight = weight;
    this.tangent = tangent;
    this.terms = terms;
    this.bound = bound;
    this.unit = unit;
    this.multiplier = multiplier;
  }

  /** C V C' ⪯ bound, or = bound. */
  public static Limit onCovariance(
      Place place, boolean equality, Mat directions, Mat bound, double[] unit) {
    return new Limit(place, equality, directions, 1, null, List.of(), bound, unit);
  }

  /** Σ terms ⪯ bound, or = bound. */
  public static Limit onMean(
      Place place, boolean equality, List<Term> terms, Mat bound, double[] unit) {
    return new Limit(place, equality, new Mat(0, 0), 0, null, terms, bound, unit);
  }

  /** quantile √(C V C') + Σ terms ⪯ bound, with the root replaced by its tangent. */
  public static Limit chance(
      Place place, Mat directions, Tangent tangent, List<Term> terms, Mat bound, double[] unit) {
    return new Limit(place, false, directions, 0, tangent, terms, bound, unit);
  }

  public int step() {
    return place.step();
  }

  public int order() {
    return bound.rows;
  }

  public double weight() {
    return tangent == null ? weight : tangent.slope();
  }

  public double offset() {
    return tangent == null ? 0 : tangent.intercept();
  }

  public boolean hasCovariance() {
    return directions.rows > 0;
  }

  /** Whether it has directions, and no term but slacks. */
  public boolean isOnCovarianceAlone() {
    return hasCovariance()
        && terms.stream().allMatch(t -> t.auxiliary() != null && t.auxiliary().cost > 0);
  }

  /** Whether it ties the covariance to the mean, directly or through an auxiliary variable. */
  public boolean couples() {
    return hasCovariance() && !terms.isEmpty();
  }

  /** Whether the engine is to choose its tangent or its share of a risk. */
  public boolean isAdaptive() {
    return tangent != null && (tangent.follows || tangent.budget != null);
  }

  /** This limit with a fixed line in place of its tangent. */
  public Limit withLine(double slope, double intercept) {
    Mat kept = slope == 0 ? new Mat(0, 0) : directions;
    return new Limit(place, false, kept, slope, null, terms, moved(-intercept), unit);
  }

  /** This inequality with its bound raised by {@code distance} I. */
  public Limit loosened(double distance) {
    return new Limit(place, false, directions, weight, tangent, terms, moved(distance), unit);
  }

  /** This limit with its bound raised by a share of its unit. The two have one multiplier. */
  public Limit widened(double share) {
    Mat wider = bound.copy();
    for (int i = 0; i < order(); i++) {
      wider.a[i][i] += share * unit[i];
    }
    return new Limit(place, equality, directions, weight, tangent, terms, wider, unit, multiplier);
  }

  private Mat moved(double distance) {
    return bound.copy().addToDiagonal(distance);
  }

  /** The inequalities that say the same as this limit. */
  public List<Limit> inequalities() {
    if (!equality) {
      return List.of(this);
    }
    List<Term> negated = new ArrayList<>();
    for (Term term : terms) {
      negated.add(new Term(term.g(), term.auxiliary(), term.matrix().copy().scale(-1)));
    }
    return List.of(
        loosened(0),
        new Limit(place, false, directions, -weight, null, negated, bound.copy().scale(-1), unit));
  }

  /** This inequality with its bound raised by {@code slack} times its unit. */
  public Limit withSlack(Auxiliary slack) {
    Mat give = new Mat(order(), order());
    for (int i = 0; i < order(); i++) {
      give.a[i][i] = -unit[i];
    }
    List<Term> all = new ArrayList<>(terms);
    all.add(Term.of(slack, give));
    return new Limit(place, false, directions, weight, tangent, all, bound, unit);
  }

  /** The size of the multiplier in the limit's own unit. */
  public double pull() {
    double sum = 0;
    for (int i = 0; i < order(); i++) {
      sum += Math.abs(multiplier.a[i][i]) * unit[i];
    }
    return sum;
  }

  /** g, if the only term is the scalar g'(the mean). */
  public double @Nullable [] normal() {
    boolean plain = order() == 1 && terms.size() == 1 && terms.get(0).matrix().a[0][0] == 1;
    return plain ? terms.get(0).g() : null;
  }

  /** For a limit of order 1, the sum of its terms in this mean. */
  public double meanPart(double[] mean) {
    double sum = 0;
    for (Term term : terms) {
      double[] g = term.g();
      if (g != null) {
        sum += term.matrix().a[0][0] * Vectors.dot(g, mean, g.length);
      }
    }
    return sum;
  }
}
