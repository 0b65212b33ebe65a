package org.covsteer.cli.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A JSON object for the page's scripts. A number that is not finite is written as null. */
final class Node {
  private static final JsonFactory JSON =
      new JsonFactoryBuilder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
  private static final Pattern WORD_BREAK = Pattern.compile("_(.)");

  private final Map<String, Object> fields = new LinkedHashMap<>();

  /** Sets a field to a string, number, boolean, enum or node, or to arrays or lists of them. */
  Node put(String key, Object value) {
    fields.put(key, value);
    return this;
  }

  /** Returns JSON in ASCII with no {@code <}, so that no text can end the element that holds it. */
  String toJson() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text)) {
      write(json, this);
    }
    return text.toString().replace("<", "\\u003c");
  }

  /** Rounds to so many significant digits, which keeps the page small. */
  static double round(double value, int digits) {
    double places = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
    double scale = Math.pow(10, Math.abs(places));
    if (!Double.isFinite(scale)) {
      return value;
    }
    return places >= 0 ? Math.rint(value * scale) / scale : Math.rint(value / scale) * scale;
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Node node) {
      json.writeStartObject();
      for (Map.Entry<String, Object> field : node.fields.entrySet()) {
        json.writeFieldName(field.getKey());
        write(json, field.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Object[] items) {
      write(json, Arrays.asList(items));
    } else if (value instanceof double[] numbers) {
      write(json, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof int[] numbers) {
      json.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      json.writeNull();
    } else if (value instanceof Enum<?> constant) {
      String lower = constant.name().toLowerCase(Locale.ROOT);
      json.writeString(
          WORD_BREAK.matcher(lower).replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT)));
    } else {
      json.writeObject(value);
    }
  }
}
