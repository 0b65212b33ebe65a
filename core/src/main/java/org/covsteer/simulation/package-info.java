/** Monte Carlo simulation of a policy. Start at {@link org.covsteer.simulation.Simulator}. */
package org.covsteer.simulation;
