package org.covsteer.io;

import java.util.List;

/** The named arrays of a .mat or .npz file. Only those that are asked for are unpacked. */
interface Variables {
  List<String> names();

  /** One of the named variables: an array, a text, or nothing if it is empty. */
  Value read(String name);

  static boolean holds(Source source) {
    return source.extension().equals("mat") || source.extension().equals("npz");
  }

  static Variables of(Source source) {
    return source.extension().equals("mat") ? MatReader.open(source) : NpzReader.open(source);
  }
}
