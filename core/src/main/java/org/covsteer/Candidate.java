package org.covsteer;

/** A policy with its replay. */
record Candidate(Policy policy, Prediction prediction, double relaxationGap) {}
