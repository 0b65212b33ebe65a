package org.covsteer.internal.newton;

import org.covsteer.internal.linalg.Cholesky;
import org.covsteer.internal.linalg.Mat;
import org.covsteer.internal.program.Model;

/** Forms the Hessian, of order m = n(n+1)/2, and factors it. */
final class DenseHessian implements Hessian {
  /** The terms that are stacked for one product. */
  private static final int STACK = 64;

  private final Terms terms;
  private final int order;
  private final int[][] place;
  private final Mat stackedG;
  private final Mat stackedH;
  private final Mat g;
  private final Mat product;
  private final Mat hessian;
  private final double[] vector;

  DenseHessian(Model model, Terms terms) {
    this.terms = terms;
    order = terms.order;
    place = new int[order][order];
    int m = 0;
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++, m++) {
        place[i][j] = m;
        place[j][i] = m;
      }
    }
    int stack = Math.min(STACK, model.horizon());
    stackedG = new Mat(stack, m);
    stackedH = new Mat(stack, m);
    g = new Mat(order, order);
    product = model.matrix(m, m);
    hessian = new Mat(m, m);
    vector = new double[m];
  }

  @Override
  public boolean factor() {
    // product[(i,k)][(j,l)] = Σ G[i][k] H[j][l] + H[i][k] G[j][l]
    int m = hessian.rows;
    product.zero();
    for (int from = 0; from < terms.count; from += STACK) {
      int count = Math.min(STACK, terms.count - from);
      for (int t = 0; t < count; t++) {
        pack(g.mulT(terms.root[from + t], terms.root[from + t]), stackedG.a[t]);
        pack(terms.h[from + t], stackedH.a[t]);
      }
      stackedG.shape(count, m);
      stackedH.shape(count, m);
      product.addMulT(1, stackedG, stackedH).addMulT(1, stackedH, stackedG);
    }
    // The unknowns are Δ[k][l], halved on the diagonal, which makes the system symmetric.
    for (int i = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        int row = place[i][j];
        double[] entries = hessian.a[row];
        for (int k = i, column = place[i][0]; k < order; k++) {
          double[] ik = product.a[place[i][k]];
          double[] jk = product.a[place[j][k]];
          for (int l = 0; l <= k; l++) {
            entries[column++] = ik[place[j][l]] + jk[place[i][l]];
          }
        }
        entries[row] += i == j ? 2 * terms.shift : terms.shift;
      }
    }
    // A direction that no input can change has no curvature, and is left out.
    return Cholesky.factorSemidefinite(hessian);
  }

  private void pack(Mat x, double[] packed) {
    for (int i = 0, at = 0; i < order; i++) {
      double[] row = x.a[i];
      for (int j = 0; j <= i; j++) {
        packed[at++] = row[j];
      }
    }
  }

  @Override
  public void solve(Mat rightSide, double accuracy, Mat step) {
    pack(rightSide, vector);
    Cholesky.forward(hessian, vector);
    Cholesky.backward(hessian, vector);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        step.a[i][j] = vector[place[i][j]] * (i == j ? 2 : 1);
      }
    }
  }
}
