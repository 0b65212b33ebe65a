package org.covsteer;

import java.time.Duration;
import java.util.function.Consumer;

/** The checked options of a {@link Solver}. */
record Settings(
    Engine engine,
    double tolerance,
    int maxIterations,
    Duration timeLimit,
    int threads,
    Consumer<Progress> listener) {

  Settings withEngine(Engine value) {
    return new Settings(value, tolerance, maxIterations, timeLimit, threads, listener);
  }

  Settings withTolerance(double value) {
    return new Settings(engine, value, maxIterations, timeLimit, threads, listener);
  }

  Settings withMaxIterations(int value) {
    return new Settings(engine, tolerance, value, timeLimit, threads, listener);
  }

  Settings withTimeLimit(Duration value) {
    return new Settings(engine, tolerance, maxIterations, value, threads, listener);
  }

  Settings withThreads(int value) {
    return new Settings(engine, tolerance, maxIterations, timeLimit, value, listener);
  }

  Settings withListener(Consumer<Progress> value) {
    return new Settings(engine, tolerance, maxIterations, timeLimit, threads, value);
  }
}
