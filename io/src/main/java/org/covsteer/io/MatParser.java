package org.covsteer.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.format.Mat5Tag;
import us.hebi.matlab.mat.format.Mat5Type;
import us.hebi.matlab.mat.types.Array;

/** The library's .mat parser, made to ask the budget wherever it would believe a header. */
final class MatParser extends Mat5Reader implements BufferAllocator {
  /** Bytes of the library's objects for one array in a cell or a struct. */
  private static final int NESTED = 200;

  /** Names and lists of dimensions are far shorter than this. */
  private static final int MAX_LABEL = 1 << 20;

  private final Source file;
  private int depth;

  MatParser(Source file, us.hebi.matlab.mat.types.Source bytes, EntryFilter wanted) {
    super(bytes);
    this.file = file;
    filter = wanted;
    bufferAllocator = this;
  }

  @Override
  protected Mat5Reader createChildReader(us.hebi.matlab.mat.types.Source inflated) {
    return new MatParser(file, inflated, filter);
  }

  @Override
  public ByteBuffer allocate(int bytes) {
    reserve(Integer.toUnsignedLong(bytes));
    return ByteBuffer.allocate(bytes);
  }

  @Override
  public void release(ByteBuffer buffer) {}

  private void reserve(double bytes) {
    if (bytes > Limits.UNPACKED_SIZE) {
      throw file.error(
          "has a variable that unpacks to more than the limit of "
              + Limits.megabytes(Limits.UNPACKED_SIZE)
              + "; check its size, and save it again");
    }
    file.reserve(0, bytes);
  }

  @Override
  protected Mat5Tag readTagWithExpectedType(Mat5Type expected) throws IOException {
    Mat5Tag tag = super.readTagWithExpectedType(expected);
    long bytes = Integer.toUnsignedLong(tag.getNumBytes());
    if (expected == Mat5Type.Matrix) {
      if (bytes > Integer.MAX_VALUE) {
        throw new IOException("an array of more than 2 GB");
      }
    } else if (bytes > MAX_LABEL && (expected == Mat5Type.Int8 || expected == Mat5Type.UInt32)) {
      throw new IOException("an endless name");
    } else {
      reserve((double) bytes);
    }
    return tag;
  }

  @Override
  protected Array readNestedArray() throws IOException {
    if (++depth > Limits.NESTING) {
      throw file.error("has cells or structs nested more than " + Limits.NESTING + " levels deep");
    }
    Array array = super.readNestedArray();
    depth--;
    return array;
  }

  @Override
  protected Array readCell(EntryHeader header) throws IOException {
    reserve(NESTED * elements(header));
    return super.readCell(header);
  }

  @Override
  protected Array[][] readValues(EntryHeader header, int fields, String[] names)
      throws IOException {
    reserve(NESTED * (1 + elements(header)) * (1 + fields));
    return super.readValues(header, fields, names);
  }

  private static double elements(EntryHeader header) {
    return Arrays.stream(header.getDimensions())
        .mapToDouble(size -> Math.abs((double) size))
        .reduce(1, (a, b) -> a * b);
  }
}
