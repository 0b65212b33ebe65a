package org.covsteer.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/** A file that is being read: its name for messages, its place, and the memory it may take. */
final class Source {
  private final String name;
  private final Path path;
  private final Budget budget;

  private Source(String name, Path path, Budget budget) {
    this.name = name;
    this.path = path;
    this.budget = budget;
  }

  static Source of(Path path) {
    return of(path, new Budget());
  }

  static Source of(Path path, Budget budget) {
    return new Source(path.toString(), path, budget);
  }

  /** Bytes from no file. The files that they name are looked for in the current folder. */
  static Source named(String name) {
    return new Source(name, Path.of(name), new Budget());
  }

  /** A file that this one names, which shares its budget. */
  Source sibling(String other) {
    return of(path.resolveSibling(other), budget);
  }

  String name() {
    return name;
  }

  Path path() {
    return path;
  }

  Budget budget() {
    return budget;
  }

  String extension() {
    return Words.extension(name);
  }

  FileException error(int line, String detail) {
    return new FileException(name, line, "", detail);
  }

  FileException error(String detail) {
    return error(0, detail);
  }

  /** Takes memory from the budget, ahead of allocating it. */
  void reserve(int line, double bytes) {
    String shortfall = budget.shortfall(bytes);
    if (shortfall != null) {
      throw error(line, shortfall);
    }
    budget.spend(bytes);
  }

  void checkSize(long size, int limit, String mend) {
    if (size > limit) {
      throw error("is larger than the limit of " + Limits.megabytes(limit) + "; " + mend);
    }
  }

  /** The whole file, which may be a pipe. */
  byte[] bytes() {
    if (Files.isDirectory(path)) {
      throw error("is a folder; name a file in it");
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] bytes = new byte[0];
      int length = 0;
      for (long room = Files.size(path); ; room = Math.max(1 << 16, 2L * length)) {
        checkSize(room, Limits.FILE_SIZE, "check that it is the right file");
        reserve(0, room);
        bytes = Arrays.copyOf(bytes, (int) room + 1);
        length += in.readNBytes(bytes, length, bytes.length - length);
        if (length < bytes.length) {
          reserve(0, length);
          bytes = Arrays.copyOf(bytes, length);
          budget.spend(-room);
          return bytes;
        }
      }
    } catch (NoSuchFileException e) {
      throw error("no such file; check the name and the folder");
    } catch (IOException e) {
      throw FileException.of(name, "cannot be read", e);
    }
  }
}
