package org.covsteer.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A file that is being read: its name for messages, its place, and the memory it may take. */
final class Source {
  private final String name;
  private final Path path;
  private final Budget budget;
  private final Consumer<Path> dataFiles;
  private final Map<Object, Value> referred = new HashMap<>();
  private final Map<Path, Variables> opened = new HashMap<>();

  private Source(String name, Path path, Budget budget, Consumer<Path> dataFiles) {
    this.dataFiles = dataFiles;
    this.name = name;
    this.path = path;
    this.budget = budget;
  }

  static Source of(Path path) {
    return of(path, new Budget(), file -> {});
  }

  static Source of(Path path, Budget budget, Consumer<Path> dataFiles) {
    return new Source(path.toString(), path, budget, dataFiles);
  }

  /** Bytes from no file. The files that they name are looked for in the current folder. */
  static Source named(String name) {
    return new Source(name, Path.of(""), new Budget(), file -> {});
  }

  /** A file that this one names, which shares its budget. */
  Source sibling(String other) {
    Path sibling = path.resolveSibling(other);
    dataFiles.accept(sibling);
    return of(sibling, budget, dataFiles);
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

  /** The fault of a variable in a binary file. */
  FileException error(String variable, String detail) {
    return new FileException(name, 0, Words.shorten(variable), detail);
  }

  FileException unreadable(IOException cause) {
    return cause instanceof NoSuchFileException
        ? error("no such file; check the name and the folder")
        : FileException.of(name, "cannot be read", cause);
  }

  /** Refuses unless the budget has this much left. */
  void require(double bytes) {
    reserve(0, bytes);
    budget.spend(-bytes);
  }

  /** Takes memory from the budget, ahead of allocating it. */
  void reserve(int line, double bytes) {
    String shortfall = budget.shortfall(bytes);
    if (shortfall != null) {
      throw error(line, shortfall);
    }
    budget.spend(bytes);
  }

  /** Reads what this file refers to only once, however often it is asked for. */
  Value once(Object reference, Supplier<Value> read) {
    return referred.computeIfAbsent(reference, absent -> read.get());
  }

  /** Opens a .mat or .npz file that this one refers to only once, for all its variables. */
  Variables variables(Source other) {
    return opened.computeIfAbsent(other.path, absent -> Variables.of(other));
  }

  boolean isYaml() {
    return extension().equals("yaml") || extension().equals("yml");
  }

  void checkSize(long size, boolean yaml) {
    if (size > (yaml ? Limits.YAML_SIZE : Limits.FILE_SIZE)) {
      throw error(
          "is larger than the limit of "
              + (yaml
                  ? Limits.megabytes(Limits.YAML_SIZE) + " for YAML; use JSON, or data files"
                  : Limits.megabytes(Limits.FILE_SIZE) + "; check that it is the right file"));
    }
  }

  /** The file's size, which is within the limit. It is 0 for a pipe. */
  long size() {
    if (Files.isDirectory(path)) {
      throw error("is a folder; name a file in it");
    }
    try {
      long size = Files.size(path);
      checkSize(size, isYaml());
      return size;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The whole file, which may be a pipe. */
  byte[] bytes() {
    int size = (int) size();
    try (InputStream in = Files.newInputStream(path)) {
      reserve(0, size);
      byte[] bytes = new byte[size];
      int length = in.readNBytes(bytes, 0, size);
      for (int next = in.read(); next >= 0; next = in.read()) {
        checkSize(length + 1L, isYaml());
        int room = Math.min(Limits.FILE_SIZE, Math.max(1 << 16, 2 * length));
        reserve(0, 2.0 * room - length);
        bytes = Arrays.copyOf(bytes, room);
        bytes[length++] = (byte) next;
        length += in.readNBytes(bytes, length, room - length);
      }
      return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The whole file as text. */
  String text() {
    byte[] bytes = bytes();
    String text = Decoding.text(this, bytes);
    budget.spend(-bytes.length);
    return text;
  }
}
