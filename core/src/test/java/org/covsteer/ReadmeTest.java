package org.covsteer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @Test
  void theJavaExampleCompilesAndGivesThePapersCost(@TempDir Path folder)
      throws IOException, InterruptedException {
    String readme = Files.readString(Path.of("..", "README.md"));
    Matcher block = Pattern.compile("```java\n(.*?;\n)\n(.*?)```", Pattern.DOTALL).matcher(readme);
    assertTrue(block.find(), "the README has imports, a blank line and then statements");
    Path source = folder.resolve("Example.java");
    Files.writeString(
        source,
        block.group(1)
            + "class Example { public static void main(String[] a) {\n"
            + block.group(2)
            + "}}");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process run =
        new ProcessBuilder(
                java,
                "-Dfile.encoding=UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(run.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, run.waitFor(), output);
    assertTrue(output.contains("OPTIMAL 21224.868"), output);
  }
}
