package org.covsteer.io;

/** Values that name a data file. */
final class DataFiles {
  static final String FILE = "file";

  private DataFiles() {}

  /** The contents of the file that the node names, or else the node itself. */
  static Node resolve(Node node) {
    if (node.has(FILE)) {
      throw node.error("data files cannot be read yet");
    }
    return node;
  }
}
