package org.covsteer.nonlinear;

import org.hipparchus.analysis.differentiation.Gradient;
import org.jspecify.annotations.Nullable;

/**
 * An immutable real number for writing {@link Dynamics}. While a model is linearised it carries its
 * derivatives along. In a simulation it carries none, and is plain arithmetic.
 */
public final class Scalar {
  private final double value;

  /** Null for a constant. */
  private final @Nullable Gradient gradient;

  private Scalar(double value, @Nullable Gradient gradient) {
    this.value = value;
    this.gradient = gradient;
  }

  /** Returns a constant. */
  public static Scalar of(double value) {
    return new Scalar(value, null);
  }

  static Scalar of(double value, double[] partials) {
    return of(new Gradient(value, partials));
  }

  private static Scalar of(Gradient gradient) {
    return new Scalar(gradient.getValue(), gradient);
  }

  /** Returns the number, for example to choose a branch. What is computed from it is a constant. */
  public double value() {
    return value;
  }

  double partial(int index) {
    return gradient == null ? 0 : gradient.getPartialDerivative(index);
  }

  /** Returns this + other. */
  public Scalar plus(double other) {
    return gradient == null ? of(value + other) : of(gradient.add(other));
  }

  /** Returns this + other. */
  public Scalar plus(Scalar other) {
    if (other.gradient == null) {
      return plus(other.value);
    }
    return of(gradient == null ? other.gradient.add(value) : gradient.add(other.gradient));
  }

  /** Returns this − other. */
  public Scalar minus(double other) {
    return plus(-other);
  }

  /** Returns this − other. */
  public Scalar minus(Scalar other) {
    return other.gradient == null ? plus(-other.value) : plus(other.negate());
  }

  /** Returns this × other. */
  public Scalar times(double other) {
    return gradient == null ? of(value * other) : of(gradient.multiply(other));
  }

  /** Returns this × other. */
  public Scalar times(Scalar other) {
    if (other.gradient == null) {
      return times(other.value);
    }
    return of(
        gradient == null ? other.gradient.multiply(value) : gradient.multiply(other.gradient));
  }

  /** Returns this / other. */
  public Scalar dividedBy(double other) {
    return gradient == null ? of(value / other) : of(gradient.divide(other));
  }

  /** Returns this / other. */
  public Scalar dividedBy(Scalar other) {
    return other.gradient == null
        ? dividedBy(other.value)
        : of(like(other.gradient).divide(other.gradient));
  }

  /** Returns −this. */
  public Scalar negate() {
    return times(-1);
  }

  /** Returns this to a constant power. */
  public Scalar pow(double exponent) {
    double result = Math.pow(value, exponent);
    return gradient == null || exponent == 0
        ? of(result)
        : chain(gradient, result, exponent * Math.pow(value, exponent - 1));
  }

  /** Returns the angle of the point (x, y), as {@link Math#atan2} does. */
  public static Scalar atan2(Scalar y, Scalar x) {
    double angle = Math.atan2(y.value, x.value);
    if (y.gradient == null && x.gradient == null) {
      return of(angle);
    }
    // dθ = (x dy − y dx) / (x² + y²)
    Scalar change = y.times(x.value).minus(x.times(y.value));
    return change.dividedBy(x.value * x.value + y.value * y.value).plus(angle);
  }

  /** Returns the sine. */
  public Scalar sin() {
    double result = Math.sin(value);
    return gradient == null ? of(result) : chain(gradient, result, Math.cos(value));
  }

  /** Returns the cosine. */
  public Scalar cos() {
    double result = Math.cos(value);
    return gradient == null ? of(result) : chain(gradient, result, -Math.sin(value));
  }

  /** Returns the tangent. */
  public Scalar tan() {
    double result = Math.tan(value);
    return gradient == null ? of(result) : chain(gradient, result, 1 + result * result);
  }

  /** Returns the arc sine. */
  public Scalar asin() {
    double result = Math.asin(value);
    return gradient == null
        ? of(result)
        : chain(gradient, result, 1 / Math.sqrt((1 - value) * (1 + value)));
  }

  /** Returns the arc cosine. */
  public Scalar acos() {
    double result = Math.acos(value);
    return gradient == null
        ? of(result)
        : chain(gradient, result, -1 / Math.sqrt((1 - value) * (1 + value)));
  }

  /** Returns the arc tangent. */
  public Scalar atan() {
    double result = Math.atan(value);
    return gradient == null ? of(result) : chain(gradient, result, 1 / (1 + value * value));
  }

  /** Returns the hyperbolic tangent. */
  public Scalar tanh() {
    double result = Math.tanh(value);
    return gradient == null ? of(result) : chain(gradient, result, 1 - result * result);
  }

  /** Returns e to this power. */
  public Scalar exp() {
    double result = Math.exp(value);
    return gradient == null ? of(result) : chain(gradient, result, result);
  }

  /** Returns the natural logarithm. */
  public Scalar log() {
    double result = Math.log(value);
    return gradient == null ? of(result) : chain(gradient, result, 1 / value);
  }

  /** Returns the square root. */
  public Scalar sqrt() {
    double result = Math.sqrt(value);
    return gradient == null ? of(result) : chain(gradient, result, 0.5 / result);
  }

  /** Returns the absolute value, whose slope at 0 is taken as 0. */
  public Scalar abs() {
    double result = Math.abs(value);
    return gradient == null ? of(result) : chain(gradient, result, Math.signum(value));
  }

  /**
   * The chain rule. A derivative that is zero stays zero under an infinite slope, so that a drag
   * such as √(v'v) v has its true Jacobian at rest.
   */
  private static Scalar chain(Gradient inner, double result, double slope) {
    double[] partials = inner.getGradient();
    for (int i = 0; i < partials.length; i++) {
      partials[i] = partials[i] == 0 ? 0 : slope * partials[i];
    }
    return of(result, partials);
  }

  private Gradient like(Gradient other) {
    return gradient == null ? other.newInstance(value) : gradient;
  }

  @Override
  public String toString() {
    return Double.toString(value);
  }
}
