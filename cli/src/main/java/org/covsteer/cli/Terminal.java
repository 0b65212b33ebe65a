package org.covsteer.cli;

/** What may be written to a terminal. */
final class Terminal {
  private Terminal() {}

  /** Returns whether standard error is a terminal. Java cannot tell, so the launcher says. */
  static boolean showsProgress() {
    return Boolean.getBoolean("covsteer.terminal");
  }

  /** Returns the text with control characters replaced, which a terminal would obey. */
  static String printable(String text) {
    char[] characters = text.replace("\r\n", "\n").replace('\t', ' ').toCharArray();
    for (int i = 0; i < characters.length; i++) {
      if (Character.isISOControl(characters[i]) && characters[i] != '\n') {
        characters[i] = '?';
      }
    }
    return new String(characters);
  }
}
