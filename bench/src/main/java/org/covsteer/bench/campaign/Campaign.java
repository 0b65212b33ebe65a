package org.covsteer.bench.campaign;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import org.covsteer.Solver;
import org.covsteer.Status;

/** Solves seeded problems whose feasibility is known by construction, and judges every answer. */
public final class Campaign {
  private static final double ALLOWED_NOT_CONVERGED = 0.005;

  private Campaign() {}

  public static void main(String[] args) {
    long first = 0;
    long last = 2499;
    for (int i = 0; i < args.length; i++) {
      switch (args[i]) {
        case "--quick" -> last = 199;
        case "--no-peer" -> {}
        case "--seed" -> first = last = Long.parseLong(args[++i]);
        case "--seeds" -> {
          String[] ends = args[++i].split("\\.\\.", -1);
          first = Long.parseLong(ends[0]);
          last = Long.parseLong(ends[1]);
        }
        default -> throw new IllegalArgumentException(args[i]);
      }
    }
    Solver quiet = new Solver().withThreads(1).withTimeLimit(Duration.ofSeconds(30));
    Solver solver =
        first < last
            ? quiet
            : quiet.withListener(
                step ->
                    System.out.printf(
                        "%4d  %-28s gap %9.2e  residual %9.2e%n",
                        step.iteration(), step.phase(), step.gap(), step.residual()));
    List<Verdict> all =
        LongStream.rangeClosed(first, last)
            .parallel()
            .mapToObj(seed -> new Verdict(Trial.of(seed), solver))
            .toList();
    for (Verdict verdict : all) {
      if (verdict.isWrong() || verdict.status == Status.NOT_CONVERGED || first == last) {
        System.out.println(verdict.describe());
      }
    }
    if (first == last) {
      Verdict only = all.get(0);
      System.out.printf(
          "cost %s, lower bound %s, witness %s%n",
          only.cost, only.lowerBound, only.trial.witnessCost());
    } else {
      Table kinds = new Table("family");
      for (Enum<?>[] group : List.<Enum<?>[]>of(Family.values(), Flaw.values())) {
        for (Enum<?> kind : group) {
          kinds.add(Table.words(kind), all, verdict -> verdict.trial.kind().equals(kind));
        }
      }
      kinds.add("all", all, verdict -> true);
      Table features = new Table("feature");
      for (Feature feature : Feature.values()) {
        features.add(
            Table.words(feature),
            all,
            verdict -> verdict.trial.isFeasible() && verdict.trial.features().contains(feature));
      }
      System.out.println(features + "\n" + kinds);
      all.stream()
          .sorted(Comparator.comparingDouble(v -> -v.seconds))
          .limit(5)
          .forEach(
              v ->
                  System.out.printf(
                      "slow: seed %d, %.2f s, %d iterations%n",
                      v.trial.seed(), v.seconds, v.iterations));
    }
    long open = all.stream().filter(verdict -> verdict.status == Status.NOT_CONVERGED).count();
    System.exit(
        all.stream().anyMatch(Verdict::isWrong) || open > ALLOWED_NOT_CONVERGED * all.size()
            ? 1
            : 0);
  }
}
