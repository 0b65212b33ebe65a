package org.covsteer.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Char;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/** Reads MATLAB's formats v5 to v7. Time is the last axis of an array, or runs along a cell. */
final class MatReader implements Variables {
  private static final String SAVE = "save it again with save('file.mat', '-v7')";

  private final Source source;
  private final byte[] bytes;
  private final List<String> names = new ArrayList<>();

  private MatReader(Source source) {
    this.source = source;
    bytes = source.bytes();
  }

  static Variables open(Source source) {
    MatReader reader = new MatReader(source);
    reader.checkFormat();
    // Objects, such as strings in double quotes, get past the filter.
    for (MatFile.Entry object : reader.parse(reader::note).getEntries()) {
      reader.note(object.getName());
    }
    return reader;
  }

  private boolean note(String name) {
    source.reserve(0, 64);
    names.add(name);
    return false;
  }

  private void checkFormat() {
    String start = new String(bytes, 0, Math.min(bytes.length, 32), StandardCharsets.ISO_8859_1);
    if (start.startsWith("MATLAB 7.3") || start.startsWith("HDF", 1)) {
      throw source.error("is in MATLAB's format v7.3 (HDF5), which cannot be read; " + SAVE);
    }
    if (start.startsWith("# ") || start.startsWith("Octave")) {
      throw source.error("is in Octave's own format; " + SAVE);
    }
    if (!start.startsWith("MATLAB 5.0")) {
      throw source.error("is not in one of MATLAB's formats v5 to v7; " + SAVE);
    }
  }

  private MatFile parse(Predicate<String> wanted) {
    source.require(bytes.length);
    try {
      return new MatParser(source, Sources.wrap(bytes), header -> wanted.test(header.getName()))
          // With a variable's bytes all at hand, the inflater reaches their checksum.
          .setMaxInflateBufferSize(bytes.length)
          .disableSubsystemProcessing()
          .readMat();
    } catch (IOException e) {
      throw e.getCause() instanceof FileException refusal ? refusal : damaged();
    }
  }

  private FileException damaged() {
    return source.error("is damaged or cut short; " + SAVE);
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public Value read(String name) {
    try {
      for (MatFile.Entry entry : parse(name::equals).getEntries()) {
        if (entry.getName().equals(name)) {
          return value(name, entry.getValue());
        }
      }
      throw damaged();
    } catch (IndexOutOfBoundsException | IllegalArgumentException | IllegalStateException e) {
      // The library finds that data and dimensions disagree only when an entry is asked for.
      throw damaged();
    }
  }

  private Value value(String name, Array array) {
    Shape shape = shape(name, array);
    if (shape.isEmpty()) {
      return new Value.Empty(0);
    }
    if (array instanceof Char text && shape.rows() == 1) {
      return new Value.Scalar(0, text.getString());
    }
    if (!(array instanceof Cell cell)) {
      return new Value.Array(pages(name, array), true, isSingle(array), null);
    }
    if (shape.size() != Math.max(shape.pages(), Math.max(shape.rows(), shape.columns()))) {
      throw source.error(name, "is a table of cells, need one row of them: a cell for each step");
    }
    double[][][] pages = new double[cell.getNumElements()][][];
    for (int k = 0; k < pages.length; k++) {
      String item = name + "{" + (k + 1) + "}";
      Shape inner = shape(item, cell.get(k));
      if (inner.pages() != 1 || inner.isEmpty()) {
        throw source.error(item, "is empty or has three axes, need one matrix");
      }
      pages[k] = pages(item, cell.get(k))[0];
    }
    return pages.length == 0
        ? new Value.Empty(0)
        : new Value.Array(pages, true, isSingle(cell.get(0)), null);
  }

  private static boolean isSingle(Array array) {
    return array.getType() == MatlabType.Single;
  }

  private Shape shape(String name, Array array) {
    int[] axes = array.getDimensions();
    if (Arrays.stream(axes).skip(3).anyMatch(size -> size != 1)) {
      throw source.error(
          name, "has " + axes.length + " axes, need at most 3 (rows, columns, time)");
    }
    return new Shape(axes.length > 2 ? axes[2] : 1, axes[0], axes[1]);
  }

  private double[][][] pages(String name, Array array) {
    if (!(array instanceof Matrix matrix)) {
      throw source.error(
          name,
          "is of class "
              + array.getType()
              + ", need numbers, a cell array of matrices, or text in 'single quotes'");
    }
    if (matrix.isComplex()) {
      throw source.error(name, "is complex; save its real part");
    }
    Shape shape = shape(name, matrix);
    shape.reserve(source, name);
    double[][][] pages = shape.allocate();
    if (matrix instanceof Sparse sparse) {
      sparse.forEach((row, column, real, imaginary) -> pages[0][row][column] = real);
      return pages;
    }
    int at = 0;
    for (double[][] page : pages) {
      for (int j = 0; j < shape.columns(); j++) {
        for (double[] row : page) {
          row[j] =
              matrix.getType() == MatlabType.UInt64
                  ? Numbers.unsigned(matrix.getLong(at++))
                  : matrix.getDouble(at++);
        }
      }
    }
    return pages;
  }
}
