package org.covsteer.simulation;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.covsteer.InvalidProblemException;
import org.covsteer.Policy;
import org.covsteer.Problem;

/**
 * Flies a policy many times: on {@link Problem#plant} if there is one, and otherwise on the linear
 * model. The result depends on the seed, and not on the number of threads. Memory does not grow
 * with the number of samples.
 *
 * <p>A simulator is immutable, and any number of threads may share one.
 */
public final class Simulator {
  /** Samples that fly together. It fixes the order of the sums, so it must not vary by machine. */
  private static final int BATCH = 250;

  private static final int MAX_THREADS = 1024;

  /** Changed only before a simulator takes it. */
  private static final class Settings {
    int samples = 10_000;
    long seed;
    Noise noise = Noise.GAUSSIAN;
    int threads = Runtime.getRuntime().availableProcessors();
    int keptPaths = 20;
    boolean planCheck = true;
    IntConsumer listener = done -> {};
  }

  private final Settings settings;

  /** Creates a simulator with the default settings. */
  public Simulator() {
    this(new Settings());
  }

  private Simulator(Settings settings) {
    this.settings = settings;
  }

  private Simulator with(Consumer<Settings> change) {
    Settings copy = new Settings();
    copy.samples = settings.samples;
    copy.seed = settings.seed;
    copy.noise = settings.noise;
    copy.threads = settings.threads;
    copy.keptPaths = settings.keptPaths;
    copy.planCheck = settings.planCheck;
    copy.listener = settings.listener;
    change.accept(copy);
    return new Simulator(copy);
  }

  private static void atLeast(String key, int value, int least) {
    if (value < least) {
      throw new InvalidProblemException(key, "found " + value + ", need at least " + least);
    }
  }

  /** Returns a copy that flies this many samples, at least 2. The default is 10,000. */
  public Simulator withSamples(int samples) {
    atLeast("samples", samples, 2);
    return with(copy -> copy.samples = samples);
  }

  /** Returns a copy with this seed. The default is 0. */
  public Simulator withSeed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /**
   * Returns a copy that draws the start and the noise from this distribution. The default is
   * Gaussian. A policy's own input noise is always Gaussian, as in {@link Policy#control}.
   */
  public Simulator withNoise(Noise noise) {
    return with(copy -> copy.noise = noise);
  }

  /** Returns a copy that uses at most this many threads. The default is one for each core. */
  public Simulator withThreads(int threads) {
    atLeast("threads", threads, 1);
    return with(copy -> copy.threads = threads);
  }

  /** Returns a copy that keeps the paths of this many samples. The default is 20. */
  public Simulator withKeptPaths(int keptPaths) {
    atLeast("keptPaths", keptPaths, 0);
    return with(copy -> copy.keptPaths = keptPaths);
  }

  /**
   * Returns a copy that does, or does not, refuse a policy whose planned mean does not follow from
   * the problem's start and dynamics. The default is to refuse. Turn that off to fly a policy from
   * another start or on another model, or one that has no plan, such as u = Kx.
   */
  public Simulator withPlanCheck(boolean planCheck) {
    return with(copy -> copy.planCheck = planCheck);
  }

  /** Returns a copy that tells {@code listener} the samples done so far, on the calling thread. */
  public Simulator withListener(IntConsumer listener) {
    return with(copy -> copy.listener = listener);
  }

  /**
   * Flies the policy.
   *
   * @throws InvalidProblemException if the policy has other sizes than the problem, or fails the
   *     {@linkplain #withPlanCheck plan check}
   * @throws java.util.concurrent.CancellationException if the calling thread is interrupted, whose
   *     flag stays set
   */
  public Simulation simulate(Problem problem, Policy policy) {
    Flight flight = new Flight(problem, policy);
    if (settings.planCheck) {
      PlanCheck.require(flight);
    }
    // Each thread has up to two tallies, and together they may take half of the heap.
    double affordable = Runtime.getRuntime().maxMemory() / (4 * flight.tallyBytes());
    int threads = (int) Math.max(1, Math.min(Math.min(settings.threads, MAX_THREADS), affordable));
    Tally total = flight.emptyTally();
    Batches.run(
        (settings.samples - 1) / BATCH + 1,
        threads,
        batch -> fly(flight, batch * BATCH),
        tally -> {
          total.merge(tally);
          settings.listener.accept(total.cost.count());
        });
    return new Simulation(flight, total, settings.seed, settings.noise);
  }

  private Tally fly(Flight flight, int first) {
    Draws[] draws = new Draws[Math.min(BATCH, settings.samples - first)];
    Arrays.setAll(draws, s -> new Draws(settings.seed, first + s));
    int kept = Math.max(0, Math.min(draws.length, settings.keptPaths - first));
    return flight.fly(draws, settings.noise, kept);
  }
}
