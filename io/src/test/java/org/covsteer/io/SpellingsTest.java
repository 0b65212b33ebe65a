package org.covsteer.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.covsteer.io.Samples.CLEAN;
import static org.covsteer.io.Samples.assertRefused;
import static org.covsteer.io.Samples.assertSameProblem;
import static org.covsteer.io.Samples.edit;
import static org.covsteer.io.Samples.read;
import static org.covsteer.io.Samples.save;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.covsteer.Polytope;
import org.covsteer.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each way of typing or saving a problem gives the clean file's problem. */
class SpellingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [[1, 0.1], [0, 1]]       | "[1 0.1; 0 1]"
          [[1, 0.1], [0, 1]]       | [1 0.1; 0 1]
          [[1, 0.1], [0, 1]]       | [1, 0.1; 0, 1]
          [[1, 0.1], [0, 1]]       | [1,0.1;0,1;]
          [[1, 0.1], [0, 1]]       | [1 .1;\\n      0 1.]
          [[1, 0.1], [0, 1]]       | "[1 0; 0.1 1]'"
          [[1, 0.1], [0, 1]]       | "[1 0.1; 0 1];"
          [[1, 0.1], [0, 1]]       | [[1 0.1], [0 1]]
          [[1, 0.1], [0, 1]]       | `|\\n    1 0.1\\n    0 1`
          [[1, 0.1], [0, 1]]       | \\n    - 1 0.1\\n    - 0 1
          [[1, 0.1], [0, 1]]       | \\n    - [+1, 1E-1]\\n    - ["0", 1d0]
          [[1, 0.1], [0, 1]]       | {perStep: [&a [[1, 0.1], [0, 1]], *a, "[1 .1; 0 1]", *a]}
          [[0], [0.1]]             | [0, 0.1]
          [[0], [0.1]]             | [0; 0.1]
          [[0], [0.1]]             | [0 0.1]
          [[0.001, 0], [0, 0.001]] | 1e-3
          [[2, 0], [0, 3]]         | {diag: [2, 3]}
          [[2, 0], [0, 3]]         | {Diag: [2 3]}
          [[2, 0], [0, 3]]         | {block_diag: [2, {diag: [3]}]}
          [[1]]                    | 1
          [[1]]                    | [1]
          [-20, 0.5]               | [[-20], [0.5]]
          [-20, 0.5]               | [-20; 0.5]
          [-20, 0.5]               | -20, 0.5
          [-20, 0.5]               | [−20, 0.5]
          horizon: 4               | Horizon: 4.0\\nversion: 1.0\\ndescription:
          horizon: 4               | ---\\nhorizon: "4"
          atMost                   | AT_MOST
          atMost                   | at most
          variable: control        | Variable: Input
          b: 25                    | ｂ: ２５
          a: [1]                   | a: 1
          0.05                     | 5%
          bound: cantelli          | <<: {bound: cantelli, risk: 0.3}
          {from: 2, to: 2}         | 2
          indices: [0, 1]          | indices: [x, Speed]
          `indices: [0, 1], `      | ``
          [-30, null]              | [-30, -.inf]
          [-30, null]              | "[-30 -Inf]"
          [9, 9]                   | 9
          """)
  void readsAsTheCleanFile(String clean, String typed) {
    assertSameProblem(read(folder, CLEAN), read(folder, edit(clean, typed)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readsUnicodeWithOrWithoutAMarkAndWithAnyLineEnd(String encoding) {
    String yaml = CLEAN + "description: Σ at 20 °C\n";
    Problem clean = read(folder, yaml);
    for (String mark : List.of("", String.valueOf((char) 0xFEFF))) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        for (String name : List.of("p.yml", "p.JSON")) {
          String text = mark + (name.endsWith("yml") ? yaml : Samples.json(clean));
          byte[] bytes = text.replace("\n", end).getBytes(Charset.forName(encoding));
          assertSameProblem(clean, ProblemFiles.read(save(folder, name, bytes)));
        }
      }
    }
  }

  @Test
  void passesOverACodePageInACommentButDoesNotGuessItInAName() {
    Path comment = save(folder, "a.yaml", ("# at 20 °C\n" + CLEAN).getBytes(ISO_8859_1));
    assertSameProblem(read(folder, CLEAN), ProblemFiles.read(comment));
    Path name = save(folder, "b.yaml", edit("speed", "Höhe").getBytes(ISO_8859_1));
    assertEquals(2, assertRefused("save the file as UTF-8", () -> ProblemFiles.read(name)).line());
  }

  @Test
  void readsWhatIsPastedFromAWebPage() {
    String pasted = "```yaml\n" + CLEAN.replace(' ', (char) 0xA0) + "```\n";
    assertSameProblem(read(folder, CLEAN), read(folder, pasted));
  }

  @Test
  void readsAFileInCapitals() {
    String drifting = edit("cost:", "  c: [1, 2]\\ncost:");
    Problem shouted = read(folder, drifting.toUpperCase(Locale.ROOT));
    assertSameProblem(read(folder, drifting), shouted.toBuilder().states("x", "speed").build());
  }

  @Test
  void keepsTextThatLooksLikeSomethingElse() {
    Problem problem = read(folder, edit("[x, speed]", "[n, no]\\ndescription: 007"));
    assertEquals(List.of("n", "no"), problem.states());
    assertEquals("007", problem.description());
  }

  @Test
  void placesBlocksThatAreNotSquare() {
    Problem problem =
        read(folder, edit("[[0.001, 0], [0, 0.001]]", "{blockDiag: [[[1, 2]], \"[3 4]\"]}"));
    assertArrayEquals(new double[][] {{1, 2, 0, 0}, {0, 0, 3, 4}}, problem.d(0));
  }

  @Test
  void readsJsonAsPeopleAndPythonWriteIt() {
    String json =
        """
        {"horizon": 1, // a comment
        \t "dynamics": {"A": 1, "B": 1, "D": .5}, "cost": {"Q": 1, "R": 1,},
        \t"initial": {"mean": [0, 0], "covariance": 1}, "terminal": null, "constraints":
        \t{"type": "box", "variable": "state", "upper": [Infinity, 3], "risk": 0.1}}
        """;
    for (String name : List.of("p.json", "no-extension")) {
      Problem problem = ProblemFiles.read(save(folder, name, json));
      assertArrayEquals(new double[][] {{0.5, 0}, {0, 0.5}}, problem.d(0));
      assertArrayEquals(new double[][] {{0, 1}}, ((Polytope) problem.constraints().get(0)).a());
    }
  }
}
