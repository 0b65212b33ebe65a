package org.covsteer.bench.campaign;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.covsteer.Constraint;
import org.covsteer.Norm;
import org.covsteer.Polytope;
import org.covsteer.Problem;

/**
 * The problem of one seed, with what is known of it by construction. Every fifth seed is
 * infeasible. The solver has no part in making it.
 *
 * @param kind a {@link Family} or a {@link Flaw}
 * @param plain the problem in units of order 1
 * @param witnessCost an upper bound on the optimum of a feasible {@code plain}
 * @param broken the keys of the constraints that the witness breaks. The others are feasible
 *     together, so a conflict must name one of these.
 */
record Trial(
    long seed,
    Enum<?> kind,
    Set<Feature> features,
    Problem plain,
    Units units,
    double witnessCost,
    Set<String> broken) {

  /** The witness meets its constraints up to this. */
  private static final double ROUNDING = 1e-9;

  static Trial of(long seed) {
    Dice dice = new Dice(seed);
    boolean feasible = seed % 5 != 4;
    Flaw flaw = List.of(Flaw.values()).get((int) (seed / 5 % Flaw.values().length));
    Family family = dice.oneOf(List.of(Family.values()));
    while (true) {
      dice.features.clear();
      Model model = new Model(dice);
      Witness witness = new Witness(dice, model);
      if (!witness.isSane()) {
        continue;
      }
      Problem base = new Limits(dice, witness.withEnds(), witness).add(family);
      if (!broken(base, witness).isEmpty()) {
        throw new IllegalStateException("seed " + seed + ": the witness is not feasible");
      }
      Optional<Problem> drawn =
          feasible ? Optional.of(base) : new Sabotage(dice, model, witness, base).apply(flaw);
      if (drawn.isPresent()) {
        Problem plain = drawn.get();
        Set<String> broken = broken(plain, witness);
        if (broken.isEmpty() != feasible) {
          throw new IllegalStateException("seed " + seed + ": the witness survives " + flaw);
        }
        Units units = new Units(dice, plain);
        Enum<?> kind = feasible ? family : flaw;
        return new Trial(seed, kind, dice.features, plain, units, witness.path.cost, broken);
      }
    }
  }

  private static Set<String> broken(Problem problem, Witness witness) {
    return Violations.of(problem, witness.path).entrySet().stream()
        .filter(entry -> !(entry.getValue() <= ROUNDING))
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  Trial inPlainUnits() {
    return new Trial(seed, kind, features, plain, new Units(plain), witnessCost, broken);
  }

  /** The problem that the solver is given. */
  Problem posed() {
    return units.apply(plain);
  }

  boolean isFeasible() {
    return broken.isEmpty();
  }

  boolean isConvex() {
    return plain.constraints().stream().allMatch(Trial::isConvex);
  }

  private static boolean isConvex(Constraint constraint) {
    if (constraint instanceof Polytope faces) {
      return faces.reference().isPresent() && !faces.isJoint();
    }
    return !(constraint instanceof Norm);
  }

  String describe() {
    return "seed %d, %s, n=%d p=%d N=%d: %s"
        .formatted(
            seed,
            Table.words(kind),
            plain.stateSize(),
            plain.inputSize(),
            plain.horizon(),
            features.stream().map(Table::words).collect(Collectors.joining(", ")));
  }
}
