package org.covsteer;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as they appear in messages. */
final class Text {
  private Text() {}

  /** Four significant digits. */
  static String number(double value) {
    return number(value, 4);
  }

  static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    if (size == 0 || (size >= 1e-4 && size < 1e7)) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** A number that the user gave, with all the digits that a person types. */
  static String given(double value) {
    return number(value, 12);
  }
}
