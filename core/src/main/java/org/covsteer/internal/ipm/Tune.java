package org.covsteer.internal.ipm;

public final class Tune {
  public static final java.util.Map<String, Double> M =
      new java.util.concurrent.ConcurrentHashMap<>();

  public static double get(String k, double d) {
    return M.computeIfAbsent(k, x -> Double.parseDouble(System.getProperty(x, "" + d)));
  }

  public static final boolean LOG = Boolean.getBoolean("log");
}
