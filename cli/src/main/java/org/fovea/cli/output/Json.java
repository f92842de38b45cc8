package org.fovea.cli.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.StringJoiner;
import org.fovea.OutputRow;

/** Reads rows back from JSON lines. */
final class Json {
  private static final JsonFactory FACTORY = new JsonFactory();

  private Json() {}

  /** The top-level cells of an object, as text. A list gives its words, and an object none. */
  static OutputRow parse(String line) throws IOException {
    OutputRow row = new OutputRow();
    try (JsonParser json = FACTORY.createParser(line)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw new IOException("not a JSON object");
      }
      for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
        row.with(
            name,
            json.nextToken() == JsonToken.START_ARRAY ? words(json) : json.getValueAsString());
        json.skipChildren();
      }
    }
    return row;
  }

  private static String words(JsonParser list) throws IOException {
    StringJoiner words = new StringJoiner(" ");
    while (list.nextToken() != JsonToken.END_ARRAY) {
      words.add(list.getValueAsString(""));
      list.skipChildren();
    }
    return words.toString();
  }
}
