package org.covsteer.cli;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as a person reads them, the same in every locale. */
final class Numbers {
  private Numbers() {}

  /** Returns the value to this many significant digits, without trailing zeros. */
  static String format(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 8
        ? rounded.toPlainString()
        : rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  /** Returns, for example, "1 step" or "60 steps". */
  static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
