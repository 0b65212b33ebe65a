package org.covsteer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Runs many commands in one warm JVM, for the Python package. The protocol is private to the two,
 * which ship together.
 *
 * <p>A request is a line of arguments, each URL-encoded, with spaces between them. The reply is a
 * line of {@code covsteer-reply}, the exit code and the URL-encoded error output. Any other line is
 * the JVM's own.
 */
final class Server {
  private Server() {}

  /** Returns as soon as standard input ends, also during a solve: the parent has gone. */
  static int serve() {
    ExecutorService worker = Executors.newSingleThreadExecutor();
    new BufferedReader(new InputStreamReader(System.in, UTF_8))
        .lines()
        .forEach(request -> worker.execute(() -> System.out.println(reply(request))));
    return ExitCode.OK;
  }

  private static String reply(String request) {
    String[] args =
        Arrays.stream(request.split(" "))
            .map(word -> URLDecoder.decode(word, UTF_8))
            .toArray(String[]::new);
    StringWriter err = new StringWriter();
    int code = Main.run(new PrintWriter(Writer.nullWriter()), new PrintWriter(err), args);
    return "covsteer-reply " + code + " " + URLEncoder.encode(err.toString(), UTF_8);
  }
}
