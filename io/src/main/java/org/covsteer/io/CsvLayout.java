package org.covsteer.io;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.ArrayList;
import java.util.List;

/** Finds the cells of a CSV file that hold its matrix, among titles, headers, labels and blanks. */
final class CsvLayout {
  /** Bytes of a cell's text and of its place in a row. */
  private static final int CELL = 64;

  /** The cells of a line, trimmed, without the empty ones at its end. */
  record Line(int number, List<String> cells) {}

  final char separator;
  final List<Line> lines = new ArrayList<>();

  /** The first column that holds numbers. */
  int firstColumn;

  /** Whether a sep= line, a header or an empty cell shows that the separator really is one. */
  boolean isCertain;

  CsvLayout(Source source, String given) {
    isCertain = given.regionMatches(true, 0, "sep=", 0, 4) && given.indexOf('\n') == 5;
    String text = isCertain ? given.substring(5) : given;
    separator = isCertain ? given.charAt(4) : separator(text);
    if (";\t|, ".indexOf(separator) < 0) {
      throw source.error(1, "names an unusual separator; use commas, semicolons or tabs");
    }
    source.reserve(0, CELL * 2.0 * text.chars().filter(c -> c == separator || c == '\n').count());
    try {
      for (CsvRecord row :
          CsvReader.builder()
              .fieldSeparator(separator)
              .commentStrategy(CommentStrategy.SKIP)
              .allowExtraFields(true)
              .allowMissingFields(true)
              .ofCsvRecord(text)) {
        add((int) row.getStartingLineNumber(), row.getFields());
      }
    } catch (CsvParseException e) {
      throw source.error("has a quote out of place, or a line that is too long; save it again");
    }
    skipHeaders();
  }

  /** By the last line with a digit, which unlike the first is no title. */
  private static char separator(String text) {
    String last =
        text.lines()
            .filter(line -> !line.startsWith("#") && line.chars().anyMatch(Character::isDigit))
            .reduce("", (earlier, later) -> later)
            .strip();
    for (char candidate : new char[] {';', '\t', '|'}) {
      if (last.indexOf(candidate) >= 0) {
        return candidate;
      }
    }
    boolean spaced = last.matches("[^a-df-zA-DF-Z]*[0-9.] +[-+.0-9].*");
    return spaced ? ' ' : ',';
  }

  private void add(int number, List<String> fields) {
    List<String> cells = new ArrayList<>();
    for (String field : fields) {
      String cell = Words.trim(field);
      if (cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")) {
        cell = cell.substring(1, cell.length() - 1);
      }
      if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    if (!cells.isEmpty()) {
      isCertain |= cells.size() < fields.size();
      lines.add(new Line(number, cells));
    }
  }

  private static boolean isNumber(String cell) {
    return Numbers.parse(cell.replace(',', '.')) != null;
  }

  /** A cell that begins like a number is a faulty number, and never a label to pass over. */
  private static boolean isLabel(String cell) {
    return !isNumber(cell) && (cell.isEmpty() || "0123456789+-.#".indexOf(cell.charAt(0)) < 0);
  }

  private void skipHeaders() {
    int skipped = 0;
    while (skipped < lines.size() && isHeader(lines.get(skipped).cells())) {
      skipped++;
    }
    List<String> header = skipped == 0 ? List.of() : lines.get(skipped - 1).cells();
    lines.subList(0, skipped).clear();
    if (lines.size() > 1 && isNumberedHeader(lines.get(0).cells()) && isCounter(1)) {
      header = lines.remove(0).cells();
    }
    isCertain |= header.size() > 1;
    if (header.size() > 1 && header.get(0).isEmpty() && isCounter(0)) {
      firstColumn = 1;
    }
    while (!lines.isEmpty() && lines.stream().allMatch(line -> isLabelled(line.cells()))) {
      firstColumn++;
    }
  }

  /** Labels only, or a title: a lone text above wider rows, or words that spaces have split. */
  private boolean isHeader(List<String> cells) {
    List<String> last = lines.get(lines.size() - 1).cells();
    long labels = cells.stream().filter(CsvLayout::isLabel).count();
    return labels == cells.size()
        || (cells.size() == 1 && last.size() > 1 && !isNumber(cells.get(0)))
        || (separator == ' ' && labels > 1 && isLabel(cells.get(0)) && !isLabel(last.get(0)));
  }

  private boolean isLabelled(List<String> cells) {
    return firstColumn < cells.size() - 1 && isLabel(cells.get(firstColumn));
  }

  /** The header that pandas writes for unnamed columns: an empty cell, then 0, 1, 2, ... */
  private static boolean isNumberedHeader(List<String> cells) {
    for (int j = 1; j < cells.size(); j++) {
      if (!cells.get(j).equals(Integer.toString(j - 1))) {
        return false;
      }
    }
    return cells.get(0).isEmpty();
  }

  /** Whether the first column counts up from 0 or from 1, beginning at this line. */
  private boolean isCounter(int from) {
    int first = from < lines.size() && lines.get(from).cells().get(0).equals("1") ? 1 : 0;
    for (int i = from; i < lines.size(); i++) {
      if (!lines.get(i).cells().get(0).equals(Integer.toString(first + i - from))) {
        return false;
      }
    }
    return true;
  }
}
