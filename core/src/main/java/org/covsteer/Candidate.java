package org.covsteer;

/** A policy with its replay, and what a later solve may start from. */
record Candidate(Policy policy, Prediction prediction, double relaxationGap, WarmStart warmStart) {}
