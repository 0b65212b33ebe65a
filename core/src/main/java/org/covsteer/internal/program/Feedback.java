package org.covsteer.internal.program;

import org.covsteer.internal.linalg.Mat;
import org.jspecify.annotations.Nullable;

/**
 * The covariance part of a policy.
 *
 * @param noise Y[k] − U[k]Σ[k]⁻¹U[k]', or null where it is zero by construction
 */
@SuppressWarnings("ArrayRecordComponent")
public record Feedback(Mat[] gains, Mat @Nullable [] noise) {}
