package org.covsteer.io;

import static org.covsteer.Matrices.diagonal;
import static org.covsteer.Matrices.identity;
import static org.covsteer.Variable.CONTROL;
import static org.covsteer.Variable.STATE;
import static org.covsteer.io.Samples.FIXTURES;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.covsteer.Constraint;
import org.covsteer.Problem;
import org.covsteer.Relation;
import org.covsteer.TailBound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every key, set against the problem that Java's builder makes. */
class ProblemFilesTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  private static Problem everyKey() {
    double[][] a = {{1, 0.5}, {0, 1}};
    double[][] b = {{0.125}, {0.5}};
    return Problem.builder(3)
        .description("Every key of version 1")
        .states("x", "=speed")
        .inputs("Σ force")
        .dynamics(
            new double[][][] {a, a, {{1, 0.25}, {0, 1}}},
            new double[][][] {b},
            new double[][][] {identity(2, 0.01)})
        .drift(new double[] {0, -0.1})
        .cost(diagonal(1, 2), identity(1, 0.5))
        .terminalCost(identity(2, 3))
        .nominal(new double[][] {{1, 0}, {1, 0}, {1, 0}, {1, 0}}, new double[][] {{0}, {1}, {2}})
        .initial(new double[] {2, 0}, diagonal(0.1, 0.05))
        .terminalMean(new double[] {0.5}, 1)
        .terminalCovariance(diagonal(0.5, 0.25), 1, 0)
        .relation(Relation.AT_MOST)
        .constraint(
            Constraint.chance(STATE, new double[] {1, 0}, 4, 0.05)
                .withName("wall")
                .withReference(0.1)
                .withBound(TailBound.CANTELLI))
        .constraint(
            Constraint.box(
                    STATE, new int[] {1, 0}, new double[] {-5, -OPEN}, new double[] {5, 6}, 0.1)
                .withJointRisk()
                .withSteps(1, 3))
        .constraint(
            Constraint.polytope(STATE, new double[][] {{1, 1}, {1, -1}}, new double[] {8, 9}, 0.02))
        .constraint(Constraint.norm(CONTROL, 20, 0.01).withSteps(0, 1))
        .constraint(Constraint.waypoint(2, new int[] {0}, new double[] {1.5}))
        .constraint(Constraint.covarianceBound(CONTROL, new int[] {0}, diagonal(4)).withSteps(2, 2))
        .build();
  }

  /** All that the public getters give, so that a part which the writer forgets is seen. */
  private static String describe(Object value) throws ReflectiveOperationException {
    StringBuilder text = new StringBuilder();
    if (value instanceof Optional<?> optional) {
      return describe(optional.stream().toList());
    } else if (value instanceof List<?> list) {
      for (Object item : list) {
        text.append(describe(item)).append(';');
      }
    } else if (value instanceof Problem || value instanceof Constraint) {
      Method[] getters = value.getClass().getMethods();
      Arrays.sort(getters, Comparator.comparing(Method::getName));
      for (Method getter : getters) {
        if (!getter.getName().matches("with.*|toBuilder|builder")
            && getter.getDeclaringClass() != Object.class
            && !Modifier.isStatic(getter.getModifiers())) {
          text.append(getter.getName()).append(": ");
          if (getter.getParameterCount() == 0) {
            text.append(describe(getter.invoke(value)));
          }
          for (int k = 0; getter.getParameterCount() == 1 && k < ((Problem) value).horizon(); k++) {
            text.append(describe(getter.invoke(value, k)));
          }
          text.append('\n');
        }
      }
    } else {
      text.append(Arrays.deepToString(new Object[] {value}));
    }
    return text.toString();
  }

  /** The fixture is never to be changed: users have such files. */
  @Test
  void opensAProblemOfVersion1() throws ReflectiveOperationException {
    Problem read = ProblemFiles.read(FIXTURES.resolve("version1-problem.yaml"));
    assertEquals(describe(everyKey()), describe(read));
  }

  @Test
  void writesEveryPartOfAProblem(@TempDir Path folder) throws ReflectiveOperationException {
    Path file = folder.resolve("problem.json");
    ProblemFiles.write(everyKey(), file);
    assertEquals(describe(everyKey()), describe(ProblemFiles.read(file)));
  }

  @Property(tries = 200, seed = "1")
  void readsBackEveryDigitInEveryShape(@ForAll Random random) throws ReflectiveOperationException {
    int horizon = 1 + random.nextInt(3);
    int n = 1 + random.nextInt(3);
    int p = 1 + random.nextInt(3);
    int faces = 1 + random.nextInt(3);
    double[][][] d = new double[horizon][][];
    Arrays.setAll(d, k -> matrix(random, n, random.nextInt(3)));
    Problem problem =
        Problem.builder(horizon)
            .dynamics(
                new double[][][] {matrix(random, n, n)}, new double[][][] {matrix(random, n, p)}, d)
            .drift(matrix(random, horizon, n))
            .cost(identity(n, random.nextDouble()), identity(p, 1))
            .nominal(matrix(random, horizon + 1, n), matrix(random, horizon, p))
            .initial(matrix(random, 1, n)[0], identity(n, 0))
            .constraint(
                Constraint.polytope(
                    CONTROL, matrix(random, faces, p), matrix(random, 1, faces)[0], 0.1))
            .build();
    byte[] json = Samples.json(problem).getBytes(StandardCharsets.UTF_8);
    assertEquals(describe(problem), describe(ProblemFiles.readJson(json, "problem")));
  }

  private static double[][] matrix(Random random, int rows, int columns) {
    double[][] matrix = new double[rows][columns];
    for (double[] row : matrix) {
      Arrays.setAll(row, j -> Math.scalb(random.nextGaussian(), random.nextInt(-1000, 300)));
    }
    return matrix;
  }

  @Test
  void takesOneListOfIndicesForBothPartsOfTheTarget(@TempDir Path folder) {
    String yaml = Samples.CLEAN.substring(0, Samples.CLEAN.indexOf("terminal"));
    Problem problem =
        Samples.read(folder, yaml + "terminal: {indices: speed, mean: 7, covariance: 2}");
    assertArrayEquals(new int[] {1}, problem.terminalMean().orElseThrow().indices());
    assertArrayEquals(new int[] {1}, problem.terminalCovariance().orElseThrow().indices());
    assertEquals(Relation.EQUAL, problem.relation());
  }
}
