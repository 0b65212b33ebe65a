package org.covsteer.bench.campaign;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The campaign's command line. */
final class Options {
  static final String USAGE =
      """
      Usage: bench/campaign [OPTION ...]
      Without options it runs seeds 0..2499, of which every fifth is infeasible.
        --quick         seeds 0..199 only
        --seeds A..B    these seeds, both included
        --seed S        one seed, with its iterations
        --save FILE     with --seed: write its problem to a .yaml or .json file, and stop
        --plain         pose the problems before their change of units
        --no-peer       do not compare with SDPA and CSDP
        --figures FILE  write the counts between the markers in FILE, such as docs/campaign.md
      """;

  long first = 0;
  long last = 2499;
  boolean help;
  boolean plain;
  boolean peer = true;
  @Nullable Path save;
  @Nullable Path figures;

  /** Throws IllegalArgumentException for bad usage. */
  Options(String... args) {
    Iterator<String> words = List.of(args).iterator();
    while (words.hasNext()) {
      String option = words.next();
      switch (option) {
        case "--help", "-h" -> help = true;
        case "--quick" -> last = 199;
        case "--plain" -> plain = true;
        case "--no-peer" -> peer = false;
        case "--seed", "--seeds" -> seeds(option, value(option, words));
        case "--save" -> save = Path.of(value(option, words));
        case "--figures" -> figures = Path.of(value(option, words));
        default -> throw new IllegalArgumentException("unknown option " + option);
      }
    }
    if (last < first) {
      throw new IllegalArgumentException("the last seed comes before the first");
    }
    if (save != null && first != last) {
      throw new IllegalArgumentException("--save needs --seed");
    }
  }

  private static String value(String option, Iterator<String> words) {
    if (!words.hasNext()) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    return words.next();
  }

  private void seeds(String option, String text) {
    if (!text.matches("\\d{1,9}(\\.\\.\\d{1,9})?")) {
      throw new IllegalArgumentException(option + ": found " + text + ", need S or A..B");
    }
    String[] ends = text.split("\\.\\.", -1);
    first = Long.parseLong(ends[0]);
    last = Long.parseLong(ends[ends.length - 1]);
  }
}
