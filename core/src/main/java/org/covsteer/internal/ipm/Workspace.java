package org.covsteer.internal.ipm;

import java.util.HashMap;
import java.util.Map;
import org.covsteer.internal.cone.NesterovTodd;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.linalg.Vectors;
import org.covsteer.internal.linalg.Workers;

/** The scratch memory that all stages of one solve share. It is sized once, for the largest. */
final class Workspace {
  /** Views of the scratch matrices for one layout, and the constants of that layout. */
  final class Views {
    final Sheet product;
    final Sheet turned;
    final Sheet spreadOfState;
    final Sheet spreadOfAll;
    final double[] metric;

    /** Times a matrix G on their left, they give G[·][i] and G[·][j] in the column of Σ[i][j]. */
    final Mat pickFirst;

    final Mat pickSecond;

    private Views(Layout layout) {
      product = new Sheet(Workspace.this.product, layout, true);
      turned = new Sheet(Workspace.this.turned, layout, true);
      spreadOfState = new Sheet(spread, layout, true);
      spreadOfAll = new Sheet(spread, layout, false);
      metric = layout.metric();
      pickFirst = new Mat(layout.rank(), layout.meanStart());
      pickSecond = new Mat(layout.rank(), layout.meanStart());
      for (int i = 0; i < layout.rank(); i++) {
        for (int j = 0; j <= i; j++) {
          pickFirst.a[i][layout.rowStart(i) + j] = 1;
          pickSecond.a[j][layout.rowStart(i) + j] = 1;
        }
      }
    }
  }

  final Workers workers;
  final NesterovTodd scaling;

  /** Of the order of X. */
  final Mat first;

  final Mat second;
  final Mat third;

  /** Of the size of the state, and as wide as any sheet. */
  final Mat product;

  final Mat turned;

  /** The covariance of a stage's variables with its rows. */
  final Mat spread;

  /** F X, with a row for each entry: halfway[j][i] and halfwayByRow[i][j] are one row. */
  final double[][][] halfway;

  final double[][][] halfwayByRow;

  /** Four matrices with a row for each state and a column for each entry of Σ. */
  final Mat[] expanded = new Mat[4];

  /** The rows of the covariance that one block of measurements takes, before and after scaling. */
  final Mat panel;

  final Mat scaledPanel;
  final Mat pivot;
  final Mat inversePivot;

  /** As long as a stage's vector. */
  final double[] vector;

  final double[] otherVector;

  /** As long as μ or w. */
  final double[] small;

  final double[] otherSmall;

  private final Map<Layout, Views> views = new HashMap<>();

  /**
   * @param largest the largest of each of the sizes in the stages' layouts
   * @param small the largest dimension of any small matrix
   * @param auxiliaries the most auxiliary variables in a stage
   * @param rows the most rows in a stage that is not the last
   * @param lastRows the rows in the last stage
   */
  Workspace(Layout largest, int small, int auxiliaries, int rows, int lastRows, Workers workers) {
    this.workers = workers;
    scaling = new NesterovTodd(small, workers);
    first = new Mat(small, small);
    second = new Mat(small, small);
    third = new Mat(small, small);
    int state = largest.stateSize();
    int size = largest.auxiliaryStart() + auxiliaries;
    int width = Math.max(state, rows);
    product = new Mat(state, width, workers);
    turned = new Mat(state, state, workers);
    spread = new Mat(size, Math.max(rows, lastRows), workers);
    halfway = new double[largest.order()][largest.rank()][];
    halfwayByRow = new double[largest.rank()][largest.order()][];
    for (int j = 0; j < largest.order(); j++) {
      for (int i = 0; i < largest.rank(); i++) {
        halfway[j][i] = Vectors.padded(j < largest.rank() ? width : rows);
        halfwayByRow[i][j] = halfway[j][i];
      }
    }
    for (int i = 0; i < expanded.length; i++) {
      expanded[i] = new Mat(largest.rank(), largest.meanStart());
    }
    int block = state < 100 ? 8 : state < 300 ? 16 : 48;
    panel = new Mat(block, state);
    scaledPanel = new Mat(block, state, workers);
    pivot = new Mat(block, block);
    inversePivot = new Mat(block, block);
    vector = Vectors.padded(Math.max(size, Math.max(rows, lastRows)));
    otherVector = vector.clone();
    this.small = Vectors.padded(small);
    otherSmall = Vectors.padded(small);
  }

  Views views(Layout layout) {
    return views.computeIfAbsent(layout, key -> new Views(key));
  }
}
