package org.covsteer.nonlinear;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class ScalarTest {
  private record Rule(BinaryOperator<Scalar> ours, DoubleBinaryOperator plain) {}

  private static final List<Rule> RULES =
      List.of(
          new Rule(Scalar::plus, (a, b) -> a + b),
          new Rule(Scalar::minus, (a, b) -> a - b),
          new Rule(Scalar::times, (a, b) -> a * b),
          new Rule(Scalar::dividedBy, (a, b) -> a / b),
          new Rule((a, b) -> Scalar.atan2(a, b.negate()), (a, b) -> Math.atan2(a, -b)),
          new Rule((a, b) -> a.sin().times(b.cos()), (a, b) -> Math.sin(a) * Math.cos(b)),
          new Rule((a, b) -> a.tan().times(b.atan()), (a, b) -> Math.tan(a) * Math.atan(b)),
          new Rule((a, b) -> a.asin().times(b.acos()), (a, b) -> Math.asin(a) * Math.acos(b)),
          new Rule((a, b) -> a.exp().times(b.log()), (a, b) -> Math.exp(a) * Math.log(b)),
          new Rule((a, b) -> a.tanh().times(b.sqrt()), (a, b) -> Math.tanh(a) * Math.sqrt(b)),
          new Rule(
              (a, b) -> a.minus(2).abs().times(b.pow(2.5)), (a, b) -> (2 - a) * Math.pow(b, 2.5)));

  @Property(tries = 30, seed = "1")
  void valuesAndSlopesMatchPlainArithmetic(
      @ForAll @DoubleRange(min = 0.1, max = 0.9) double a,
      @ForAll @DoubleRange(min = 0.1, max = 0.9) double b) {
    double h = 1e-6;
    for (Rule rule : RULES) {
      DoubleBinaryOperator f = rule.plain();
      double byA = (f.applyAsDouble(a + h, b) - f.applyAsDouble(a - h, b)) / (2 * h);
      double byB = (f.applyAsDouble(a, b + h) - f.applyAsDouble(a, b - h)) / (2 * h);
      // Each argument is a variable or a constant.
      for (int variables = 0; variables < 4; variables++) {
        boolean first = variables % 2 == 1;
        boolean second = variables >= 2;
        Scalar found =
            rule.ours()
                .apply(
                    first ? Scalar.of(a, new double[] {1, 0}) : Scalar.of(a),
                    second ? Scalar.of(b, new double[] {0, 1}) : Scalar.of(b));
        assertEquals(f.applyAsDouble(a, b), found.value(), 1e-14);
        assertEquals(first ? byA : 0, found.partial(0), 1e-7);
        assertEquals(second ? byB : 0, found.partial(1), 1e-7);
      }
    }
  }
}
