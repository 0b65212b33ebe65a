package org.covsteer.io;

import static org.covsteer.io.Samples.assertRefused;
import static org.covsteer.io.Samples.save;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  private void assertAlone(Path file, String content) throws IOException {
    assertEquals(content, Files.readString(file));
    try (var files = Files.list(folder)) {
      assertEquals(List.of(file), files.toList());
    }
  }

  @Test
  void leavesTheEarlierFileWholeWhenTheDiskFills() throws IOException {
    Path file = save(folder, "result.json", "earlier");
    assertRefused(
        "result.json: cannot be written: No space left on device",
        () ->
            AtomicFile.write(
                file,
                out -> {
                  out.write(new byte[1 << 20]);
                  throw new IOException("No space left on device");
                }));
    assertAlone(file, "earlier");
  }

  /** A process that begins to write, says so, and never finishes. */
  static final class Stalling {
    private Stalling() {}

    public static void main(String[] arguments) {
      AtomicFile.write(
          Path.of(arguments[0]),
          out -> {
            out.write(new byte[1 << 20]);
            System.out.println();
            while (true) {
              LockSupport.park();
            }
          });
    }
  }

  @Test
  @Timeout(60)
  @DisabledOnOs(OS.WINDOWS)
  void leavesTheEarlierFileWholeWhenTheProcessIsStopped() throws IOException, InterruptedException {
    Path file = save(folder, "result.json", "earlier");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    Process process =
        new ProcessBuilder(java, "-cp", classes, Stalling.class.getName(), file.toString()).start();
    try {
      assertEquals('\n', process.getInputStream().read());
    } finally {
      process.destroy();
      process.waitFor();
    }
    assertAlone(file, "earlier");
  }

  @Test
  void writesOnAnInterruptedThread() throws IOException {
    Path file = save(folder, "result.json", "earlier");
    Thread.currentThread().interrupt();
    try {
      AtomicFile.write(file, out -> out.write('x'));
    } finally {
      assertTrue(Thread.interrupted());
    }
    assertAlone(file, "x");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void followsALinkAndKeepsPermissions() throws IOException {
    Path file = save(folder, "result.json", "earlier");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    Path link = Files.createSymbolicLink(folder.resolve("latest.json"), file.getFileName());
    AtomicFile.write(link, out -> out.write('x'));
    assertTrue(Files.isSymbolicLink(link));
    assertEquals("x", Files.readString(file));
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
  }

  @Test
  void saysBeforehandWhatCannotBeWritten() {
    assertRefused("create it first", () -> AtomicFile.check(folder.resolve("absent/result.json")));
    assertRefused("it is a folder", () -> AtomicFile.check(folder));
    assertRefused(".json, .mat, .npz or .csv", () -> ResultFiles.check(folder.resolve("r.xlsx")));
  }
}
