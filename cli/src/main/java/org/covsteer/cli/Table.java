package org.covsteer.cli;

import java.util.ArrayList;
import java.util.List;

/** Text in aligned columns. */
final class Table {
  private final List<String[]> rows = new ArrayList<>();
  private final int[] widths;

  /** Starts with the first row, which sets the number of columns. */
  Table(String... first) {
    widths = new int[first.length];
    add(first);
  }

  void add(String... cells) {
    rows.add(cells);
    for (int i = 0; i < cells.length; i++) {
      widths[i] = Math.max(widths[i], width(cells[i]));
    }
  }

  /** Returns the rows, each ending in a line feed. */
  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (String[] row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.length; i++) {
        line.append(row[i].replace('\n', ' ')).append(" ".repeat(widths[i] - width(row[i]) + 2));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  private static int width(String cell) {
    return cell.codePointCount(0, cell.length());
  }
}
