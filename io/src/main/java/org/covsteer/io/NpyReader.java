package org.covsteer.io;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Arrays;
import org.openlca.npy.NpyByteOrder;
import org.openlca.npy.NpyDataType;
import org.openlca.npy.NpyFormatException;
import org.openlca.npy.dict.NpyHeaderDict;

/** Reads one NumPy array. Of three axes, the first is time. */
final class NpyReader {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
  private static final int MAX_HEADER = 1024;
  private static final int MAX_TEXT = 1 << 20;
  private static final int CHUNK = 8192;

  private final Source source;
  private final String name;
  private final DataInputStream in;

  /** The bytes that the stream has yet to give. */
  private long left;

  private NpyReader(Source source, String name, InputStream in, long size) {
    this.source = source;
    this.name = name;
    this.in = new DataInputStream(in);
    left = size;
  }

  static Value read(Source source) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(source.path()))) {
      return read(source, "", in, Files.size(source.path()));
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** Reads an array that is said to take {@code size} bytes, with its header. */
  static Value read(Source source, String name, InputStream in, long size) throws IOException {
    NpyReader reader = new NpyReader(source, name, in, size);
    try {
      return reader.array(reader.header());
    } catch (EOFException e) {
      throw reader.damaged("it ends too early");
    }
  }

  private FileException damaged(String why) {
    return source.error(name, "is not a sound NumPy array, since " + why + "; save it again");
  }

  private ByteBuffer next(int count, ByteOrder order) throws IOException {
    byte[] bytes = new byte[count];
    in.readFully(bytes);
    left -= count;
    return ByteBuffer.wrap(bytes).order(order);
  }

  private NpyHeaderDict header() throws IOException {
    byte[] start = next(8, ByteOrder.LITTLE_ENDIAN).array();
    if (!Arrays.equals(MAGIC, Arrays.copyOf(start, MAGIC.length))) {
      throw damaged("it does not begin as numpy.save writes");
    }
    int length =
        start[6] == 1
            ? next(2, ByteOrder.LITTLE_ENDIAN).getChar()
            : next(4, ByteOrder.LITTLE_ENDIAN).getInt();
    if (length < 0 || length > MAX_HEADER) {
      throw damaged("its header is too long for a plain array");
    }
    String text = new String(next(length, ByteOrder.LITTLE_ENDIAN).array(), StandardCharsets.UTF_8);
    if (text.contains("'|O'")) {
      throw source.error(
          name,
          "holds Python objects, which are never unpickled; save numpy.array(x, dtype=float),"
              + " x.toarray() for a sparse matrix, or [] for None");
    }
    if (text.contains("'<c") || text.contains("'>c")) {
      throw source.error(name, "is complex; save its real part");
    }
    try {
      return NpyHeaderDict.parse(text);
    } catch (NpyFormatException | IndexOutOfBoundsException | NumberFormatException e) {
      throw source.error(
          name, "has a damaged header or an unknown type; save it as numpy.array(x, dtype=float)");
    }
  }

  private Value array(NpyHeaderDict header) throws IOException {
    int[] axes = header.shape();
    int rank = axes.length;
    if (rank > 3) {
      throw source.error(name, "has " + rank + " axes, need at most 3 (time, rows, columns)");
    }
    Shape shape =
        new Shape(
            rank > 2 ? axes[0] : 1, rank > 1 ? axes[rank - 2] : 1, rank > 0 ? axes[rank - 1] : 1);
    ByteOrder order =
        header.byteOrder() == NpyByteOrder.BIG_ENDIAN
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    NpyDataType type = header.dataType();
    if (type.size() == 0) {
      return text(type, shape, order);
    }
    if (shape.size() * type.size() != left) {
      throw damaged("its shape " + Arrays.toString(axes) + " does not fit its " + left + " bytes");
    }
    if (shape.isEmpty()) {
      return new Value.Empty(0);
    }
    shape.reserve(source, name);
    double[][][] pages = shape.allocate();
    fill(pages, header, order);
    return new Value.Array(pages, false, type == NpyDataType.f4 || type == NpyDataType.f2, null);
  }

  private void fill(double[][][] pages, NpyHeaderDict header, ByteOrder order) throws IOException {
    int count = pages.length;
    int rows = pages[0].length;
    int columns = pages[0][0].length;
    NpyDataType type = header.dataType();
    ByteBuffer data = ByteBuffer.allocate(0);
    for (int at = 0; at < count * rows * columns; at++) {
      if (!data.hasRemaining()) {
        data = next((int) Math.min(CHUNK, left), order);
      }
      if (header.hasFortranOrder()) {
        pages[at % count][at / count % rows][at / count / rows] = number(type, data);
      } else {
        pages[at / columns / rows][at / columns % rows][at % columns] = number(type, data);
      }
    }
  }

  private static double number(NpyDataType type, ByteBuffer data) {
    return switch (type) {
      case f8 -> data.getDouble();
      case f4 -> data.getFloat();
      case f2 -> half(data.getChar());
      case i8 -> (double) data.getLong();
      case u8 -> Numbers.unsigned(data.getLong());
      case i4 -> data.getInt();
      case u4 -> (double) Integer.toUnsignedLong(data.getInt());
      case i2 -> data.getShort();
      case u2 -> data.getChar();
      case i1 -> data.get();
      default -> Byte.toUnsignedInt(data.get());
    };
  }

  /** IEEE half precision: a sign, 5 bits of exponent and 10 of fraction. */
  private static double half(int bits) {
    int exponent = (bits >> 10) & 31;
    double fraction = bits & 1023;
    double size = Math.scalb(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
    if (exponent == 31) {
      size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    return bits >= 1 << 15 ? -size : size;
  }

  private Value text(NpyDataType type, Shape shape, ByteOrder order) throws IOException {
    if (shape.size() != 1 || left < 0 || left > MAX_TEXT) {
      throw source.error(name, "holds many texts or a very long one, need numbers or one word");
    }
    Charset charset =
        type == NpyDataType.S
            ? StandardCharsets.UTF_8
            : Charset.forName(order == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE");
    return new Value.Scalar(0, Words.trim(new String(next((int) left, order).array(), charset)));
  }
}
