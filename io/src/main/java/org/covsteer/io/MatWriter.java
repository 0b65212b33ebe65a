package org.covsteer.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.IntFunction;
import java.util.zip.Deflater;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.io.ResultVariables.Kind;
import us.hebi.matlab.mat.format.CharEncoding;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Writer;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Writes a result for MATLAB, Octave and SciPy, with time on the last axis. */
final class MatWriter implements ResultVariables.Sink {
  /** The format counts a variable's bytes, with its header, in 31 bits. */
  private static final double MAX_BYTES = Integer.MAX_VALUE - 1024.0;

  private final Mat5Writer writer;

  private MatWriter(Mat5Writer writer) {
    this.writer = writer;
  }

  static void write(Problem problem, Solution solution, OutputStream out) throws IOException {
    try (Sink sink = Sinks.wrapNonSeeking(out)) {
      Mat5.newMatFile().writeFileHeader(sink);
      Mat5Writer writer = Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION);
      ResultVariables.write(problem, solution, new MatWriter(writer));
    }
  }

  private void put(String name, Array array) throws IOException {
    try (array) {
      writer.writeArray(name, array);
    }
  }

  private static Array string(String value) {
    return value.isEmpty() ? Mat5.newChar(0, 0) : Mat5.newString(value, CharEncoding.Utf16);
  }

  private static Matrix matrix(Kind kind, int... axes) {
    return kind == Kind.FLAG ? Mat5.newLogical(axes) : Mat5.newMatrix(axes);
  }

  private static void fill(Matrix matrix, int start, double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        matrix.setDouble(start + j * rows.length + i, rows[i][j]);
      }
    }
  }

  @Override
  public void text(String name, String value) throws IOException {
    put(name, string(value));
  }

  @Override
  public void texts(String name, List<String> values) throws IOException {
    Cell cell = Mat5.newCell(1, values.size());
    for (int i = 0; i < values.size(); i++) {
      cell.set(i, string(values.get(i)));
    }
    put(name, cell);
  }

  @Override
  public void number(String name, Kind kind, double value) throws IOException {
    vector(name, kind, new double[] {value});
  }

  @Override
  public void vector(String name, Kind kind, double[] values) throws IOException {
    table(name, kind, new double[][] {values}, values.length);
  }

  @Override
  public void table(String name, Kind kind, double[][] rows, int columns) throws IOException {
    Matrix matrix = matrix(kind, rows.length, columns);
    fill(matrix, 0, rows);
    put(name, matrix);
  }

  @Override
  public void vectorPerStep(String name, int steps, IntFunction<double[]> at) throws IOException {
    int size = at.apply(0).length;
    putSteps(name, size, k -> new double[][] {at.apply(k)}, size, steps);
  }

  @Override
  public void matrixPerStep(String name, int steps, IntFunction<double[][]> at) throws IOException {
    double[][] first = at.apply(0);
    putSteps(name, first.length * first[0].length, at, first.length, first[0].length, steps);
  }

  private void putSteps(String name, int size, IntFunction<double[][]> at, int... axes)
      throws IOException {
    int steps = axes[axes.length - 1];
    if ((double) Double.BYTES * size * steps > MAX_BYTES) {
      throw new IOException(name + " is over the 2 GB that a .mat variable holds; write .npz");
    }
    Matrix matrix = matrix(Kind.REAL, axes);
    for (int k = 0; k < steps; k++) {
      fill(matrix, k * size, at.apply(k));
    }
    put(name, matrix);
  }
}
