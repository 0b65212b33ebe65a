package org.covsteer;

import java.time.Duration;
import java.util.List;

/** What a solve found and what it proved. Immutable. */
public final class Solution {
  private final Answer answer;
  private final List<Progress> history;
  private final Duration solveTime;

  Solution(Answer answer, List<Progress> history, Duration solveTime) {
    this.answer = answer;
    this.history = List.copyOf(history);
    this.solveTime = solveTime;
  }

  /** Returns what was proved. */
  public Status status() {
    return answer.status();
  }

  /** Returns the outcome in a few sentences for a person. */
  public String message() {
    return answer.message();
  }

  /**
   * Returns whether there is a policy. There is always one with {@code OPTIMAL} and {@code
   * LOCALLY_OPTIMAL}. With {@code NOT_CONVERGED} there is one only if it meets every constraint.
   */
  public boolean hasPolicy() {
    return answer.candidate() != null;
  }

  /**
   * Returns the policy.
   *
   * @throws IllegalStateException with the solve's message, if there is none
   */
  public Policy policy() {
    return candidate().policy();
  }

  /**
   * Returns the policy's moments and how it meets each constraint.
   *
   * @throws IllegalStateException with the solve's message, if there is no policy
   */
  public Prediction prediction() {
    return candidate().prediction();
  }

  /** Returns the replayed policy's expected cost, or NaN if there is no policy. */
  public double cost() {
    return hasPolicy() ? prediction().cost() : Double.NaN;
  }

  /** Returns a cost that no policy of this form can beat. It is infinite if none is feasible. */
  public double costLowerBound() {
    return answer.lowerBound();
  }

  /**
   * Returns the relaxation's largest gap, the largest eigenvalue of Y[k] − U[k]Σ[k]⁻¹U[k]' (minus
   * the paper's C[k]) at the engine's last iterate, or NaN if there is no policy.
   */
  public double relaxationGap() {
    return hasPolicy() ? candidate().relaxationGap() : Double.NaN;
  }

  /** Returns the constraints in conflict, nearest first. Empty unless the status is infeasible. */
  public List<Conflict> conflicts() {
    return answer.conflicts();
  }

  /** Returns the engine that gave the answer, or {@code AUTO} if none had to run. */
  public Engine engine() {
    return answer.engine();
  }

  /** Returns the number of iterations, over all phases. */
  public int iterations() {
    return history.size();
  }

  /** Returns every iteration. */
  public List<Progress> history() {
    return history;
  }

  /** Returns the time that the solve took, with scaling and replay. */
  public Duration solveTime() {
    return solveTime;
  }

  Answer answer() {
    return answer;
  }

  private Candidate candidate() {
    Candidate candidate = answer.candidate();
    if (candidate == null) {
      throw new IllegalStateException("There is no policy. " + message());
    }
    return candidate;
  }
}
