package org.covsteer.io;

import java.util.List;
import org.covsteer.InvalidProblemException;
import org.covsteer.Policy;

/**
 * Reads the policy of a result. Other keys are passed over, so that later releases may add some.
 */
final class PolicyReader {
  private PolicyReader() {}

  /** In JSON the policy has a section of its own. In .mat and .npz its parts are variables. */
  static Policy read(Node root) {
    Version.check(root);
    if (!root.has("policy") && !root.has("K")) {
      throw root.error(
          root.has("status")
              ? "holds no policy, since its status is " + Words.quote(root.get("status").text())
              : "holds no policy; name a result file, as written by solve with --out");
    }
    Node node = root.has("policy") ? root.get("policy") : root;
    try {
      double[][][] gains = matrices(node.get("K"));
      int p = gains.length == 0 ? 0 : gains[0].length;
      int n = p == 0 ? 0 : gains[0][0].length;
      Policy policy =
          Policy.of(
              gains,
              MatrixReader.overTime(node.get("v"), p),
              MatrixReader.overTime(node.get("mean"), n));
      return node.has("inputNoise")
          ? policy.withInputNoise(matrices(node.get("inputNoise")))
          : policy;
    } catch (InvalidProblemException e) {
      throw root.locate(e);
    }
  }

  private static double[][][] matrices(Node node) {
    List<Node> steps = node.isList() ? node.items() : MatrixReader.steps(node);
    double[][][] matrices = new double[steps.size()][][];
    for (int k = 0; k < matrices.length; k++) {
      matrices[k] = MatrixReader.rows(steps.get(k));
    }
    return matrices;
  }
}
