package org.covsteer.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.covsteer.Problem;
import org.covsteer.Solution;
import org.covsteer.io.ProblemFiles;
import org.covsteer.io.ResultFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * Solves many problems in one warm JVM, for the Python package. The protocol is private to the two,
 * which ship together.
 *
 * <p>A request is two lines: the arguments of {@code solve}, URL-encoded and with spaces between
 * them, and then the problem as JSON, or an empty line to read the file that they name. The reply
 * is one line: {@code covsteer-result} and the result as JSON, or {@code covsteer-error}, the exit
 * code and the URL-encoded message.
 */
final class Server {
  private Server() {}

  /** Returns as soon as the input ends, also during a solve: the parent has gone. */
  static int serve(InputStream in, PrintStream out) {
    ExecutorService worker = Executors.newSingleThreadExecutor();
    BufferedReader lines = new BufferedReader(new InputStreamReader(in, UTF_8));
    try {
      while (true) {
        String arguments = lines.readLine();
        String json = lines.readLine();
        if (arguments == null || json == null) {
          return ExitCode.OK;
        }
        worker.execute(() -> reply(arguments, json, out));
      }
    } catch (IOException | OutOfMemoryError failure) {
      return Failures.explain(failure, new PrintWriter(System.err, true, UTF_8));
    } finally {
      worker.shutdownNow();
    }
  }

  private static void reply(String arguments, String json, PrintStream out) {
    try {
      Request request = new Request(json);
      new CommandLine(request.spec()).setExpandAtFiles(false).parseArgs(decode(arguments));
      request.call();
      out.print("covsteer-result ");
      request.result.writeTo(out);
    } catch (IOException | RuntimeException | Error failure) {
      StringWriter message = new StringWriter();
      int code = Failures.explain(failure, new PrintWriter(message));
      out.print("covsteer-error " + code + " " + URLEncoder.encode(message.toString(), UTF_8));
    }
    out.write('\n');
    out.flush();
  }

  private static String[] decode(String arguments) {
    return Arrays.stream(arguments.split(" "))
        .map(word -> URLDecoder.decode(word, UTF_8))
        .toArray(String[]::new);
  }

  /** A solve whose problem may come from memory, and whose result goes there. */
  private static final class Request extends SolveCommand {
    private final String json;
    private final ByteArrayOutputStream result = new ByteArrayOutputStream();

    Request(String json) {
      this.json = json;
    }

    @Override
    Problem read(Path source, @Nullable Path... outputs) throws IOException {
      return json.isEmpty()
          ? super.read(source, outputs)
          : ProblemFiles.readJson(json.getBytes(UTF_8), source.toString());
    }

    @Override
    void show(Problem problem, Solution solution) throws IOException {
      ResultFiles.writeJson(problem, solution, result);
    }
  }
}
