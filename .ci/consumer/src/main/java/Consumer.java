import java.nio.file.Path;
import org.covsteer.Solution;
import org.covsteer.Solver;
import org.covsteer.io.ProblemFiles;

/** Solves a problem file with the installed library. */
public final class Consumer {
  private Consumer() {}

  public static void main(String[] args) {
    Solution solution = new Solver().solve(ProblemFiles.read(Path.of(args[0])));
    System.out.println(solution.status() + " " + solution.cost());
  }
}
