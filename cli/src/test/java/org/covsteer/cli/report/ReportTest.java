package org.covsteer.cli.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.Solver;
import org.covsteer.Status;
import org.covsteer.io.FileException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked without a browser. */
class ReportTest {
  @TempDir Path folder;

  private String page(Problem problem, Solution solution) throws IOException {
    Path file = folder.resolve("page.html");
    Report.write(problem, solution, file);
    return Files.readString(file);
  }

  @Test
  void usersTextCannotLeaveTheData() throws IOException {
    Problem problem = Problems.hostile();
    String page = page(problem, new Solver().solve(problem));
    assertFalse(page.contains("<img src=x"));
    assertFalse(page.contains("<!--"));
    assertTrue(page.contains("{{script}} $1"));
    assertEquals(3, page.split("</script>", -1).length - 1);
  }

  @Test
  void oneSolutionAlwaysGivesTheSamePage() throws IOException {
    Problem problem = Problems.pointMass(2, 10, 1).build();
    Solution solution = new Solver().solve(problem);
    assertEquals(page(problem, solution), page(problem, solution));
  }

  @Test
  void aLongHorizonGivesASmallPage() throws IOException {
    Problem problem = Problems.pointMass(3, 5000, 1).build();
    int size = page(problem, new Solver().solve(problem)).length();
    assertTrue(size < 6_000_000, size + " characters");
  }

  @Test
  void aMissingFolderIsNamed() {
    Problem problem = Problems.uncoupled(1, 1).build();
    Solution solution = new Solver().solve(problem);
    Path file = folder.resolve("absent/page.html");
    var fault = assertThrows(FileException.class, () -> Report.write(problem, solution, file));
    assertTrue(fault.getMessage().contains("absent"), fault.getMessage());
  }

  @Test
  void positionsAreKnownByNameOrByTheirVelocities() {
    Problem named = Problems.uncoupled(4, 1).states("mass", "Z (km)", "x [km]", "y").build();
    assertArrayEquals(new int[] {2, 3, 1}, Positions.of(named).orElseThrow());
    assertArrayEquals(
        new int[] {0, 1, 2}, Positions.of(Problems.pointMass(3, 5, 1).build()).orElseThrow());
    assertTrue(Positions.of(Problems.pointMass(2, 5, 1).build()).isEmpty());
    assertTrue(Positions.of(Problems.uncoupled(6, 5).build()).isEmpty());
  }

  @Test
  void jsonHasNullForWhatIsNotFinite() throws IOException {
    double[][] numbers = {{Double.NaN, Node.round(-1.23456e-8, 3), Node.round(0, 3)}};
    assertEquals(
        "{\"a\":[[null,-1.23E-8,0.0]],\"b\":\"locallyOptimal\"}",
        new Node().put("a", numbers).put("b", Status.LOCALLY_OPTIMAL).toJson());
  }
}
