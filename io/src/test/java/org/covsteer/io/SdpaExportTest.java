package org.covsteer.io;

import static org.covsteer.Matrices.identity;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.covsteer.Constraint;
import org.covsteer.InvalidProblemException;
import org.covsteer.Polytope;
import org.covsteer.Problem;
import org.covsteer.Relation;
import org.covsteer.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The file's shape. The bench module checks its optimal value, with SDPA and CSDP. */
class SdpaExportTest {
  @TempDir Path folder;

  private static Problem.Builder doubleIntegrator() {
    return Problem.builder(3)
        .dynamics(new double[][] {{1, 0.1}, {0, 1}}, new double[][] {{0}, {0.1}}, identity(2, 0.1))
        .cost(identity(2, 1), identity(1, 1))
        .initial(new double[2], identity(2, 1))
        .terminal(new double[2], identity(2, 1));
  }

  /** The number of rows, the number of blocks and the blocks' orders. */
  private List<String> head(Problem.Builder problem) throws IOException {
    Path file = folder.resolve("problem.dat-s");
    SdpaExport.write(problem.build(), file);
    return Files.readAllLines(file).stream()
        .filter(line -> !line.startsWith("*"))
        .limit(3)
        .map(String::strip)
        .toList();
  }

  @Test
  void statesEachEqualityOnceAndLeavesOutMeansThatAreZero() throws IOException {
    assertEquals(List.of("12", "3", "3 3 3"), head(doubleIntegrator()));
    assertEquals(
        List.of("12", "4", "3 3 3 2"), head(doubleIntegrator().relation(Relation.AT_MOST)));
  }

  @Test
  void leavesOutMeansThatFollowTheNominalPath() throws IOException {
    double[][] states = {{-0.2, 1}, {-0.1, 1}, {1e-16, 1}, {0.1, 1}};
    Problem.Builder problem =
        doubleIntegrator()
            .nominal(states, new double[3][1])
            .initial(states[0], identity(2, 1))
            .terminalMean(states[3]);
    assertEquals(List.of("12", "3", "3 3 3"), head(problem));
  }

  @Test
  void shrinksBlocksToTheSubspaceThatCanBeReached() throws IOException {
    Problem.Builder problem =
        doubleIntegrator()
            .dynamics(new double[][] {{1, 1}, {0, 1}}, new double[][] {{0}, {1}}, new double[2][1])
            .initial(new double[2], new double[2][2]);
    assertEquals(List.of("7", "3", "1 2 3"), head(problem));
  }

  @Test
  void refusesWhatIsNotConvexAndKeepsTheEarlierFile() throws IOException {
    Polytope exact = Constraint.chance(Variable.STATE, new double[] {1, 0}, 5, 0.05);
    assertRefused(exact, "constraints[0].reference");
    assertRefused(exact.withReference(1).withJointRisk(), "constraints[0].jointRisk");
    assertRefused(Constraint.norm(Variable.CONTROL, 5, 0.05), "constraints[0]");
  }

  private void assertRefused(Constraint constraint, String key) throws IOException {
    Path file = Files.writeString(folder.resolve("earlier.dat-s"), "earlier");
    Problem problem = doubleIntegrator().constraint(constraint).build();
    InvalidProblemException refusal =
        assertThrows(InvalidProblemException.class, () -> SdpaExport.write(problem, file));
    assertEquals(key, refusal.key());
    assertTrue(refusal.detail().contains("not convex"), refusal.detail());
    assertEquals("earlier", Files.readString(file));
  }
}
