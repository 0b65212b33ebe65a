package org.covsteer.internal.program;

import org.covsteer.internal.linalg.Mat;
import org.jspecify.annotations.Nullable;

/** A symmetric matrix times a scalar, which is either g'(the mean) or an auxiliary variable. */
@SuppressWarnings("ArrayRecordComponent")
public record Term(double @Nullable [] g, @Nullable Auxiliary auxiliary, Mat matrix) {
  public static Term ofMean(double[] g, Mat matrix) {
    return new Term(g, null, matrix);
  }

  public static Term of(Auxiliary auxiliary, Mat matrix) {
    return new Term(null, auxiliary, matrix);
  }
}
