/**
 * Problem and result files. Start at {@link org.covsteer.io.ProblemFiles} and {@link
 * org.covsteer.io.ResultFiles}.
 */
package org.covsteer.io;
