/**
 * Models in continuous time, each of which yields a {@link org.covsteer.Problem.Builder}: {@link
 * org.covsteer.nonlinear.NonlinearModel}, {@link org.covsteer.nonlinear.ContinuousModel} for a
 * linear one, and {@link org.covsteer.nonlinear.Quadrotor}.
 */
package org.covsteer.nonlinear;
