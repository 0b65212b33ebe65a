package org.covsteer.io;

/** The sections of a problem file that state the dynamics other than by discrete A, B and D. */
final class ModelSections {
  private ModelSections() {}

  /** Reads {@code dynamics} where it has the key {@code timeStep}. */
  static Dynamics continuous(Node root, int horizon) {
    throw root.get("dynamics").error("continuous time cannot be read yet");
  }

  /** Reads the section {@code model}. */
  static Dynamics model(Node root, int horizon) {
    throw root.get("model").error("models cannot be read yet");
  }
}
