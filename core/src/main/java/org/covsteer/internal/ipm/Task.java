package org.covsteer.internal.ipm;

import java.util.List;
import org.covsteer.internal.program.Limit;
import org.covsteer.internal.program.MeanPath;
import org.covsteer.internal.program.MeanRegulator;
import org.covsteer.internal.program.Model;
import org.jspecify.annotations.Nullable;

/**
 * What the interior-point method is to solve, and from where.
 *
 * @param start the covariances to start from, or null to leave the covariance out
 * @param mean the mean to start from, or null to leave the mean out
 * @param elastic whether to minimise the auxiliaries' cost alone, in place of the model's
 * @param scale the first barrier parameter: about the most that meeting one limit may cost
 */
public record Task(
    Model model,
    List<Limit> limits,
    @Nullable Start start,
    @Nullable Mean mean,
    boolean elastic,
    double scale) {

  /**
   * The part of a task that is about the mean.
   *
   * @param regulator in whose terms the mean is expressed
   * @param path a start that meets the dynamics
   * @param reach how far the scaled mean may have to go, which only an elastic task needs to know
   */
  public record Mean(MeanRegulator regulator, MeanPath path, double reach) {}
}
