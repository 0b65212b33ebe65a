package org.covsteer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outcome of a search, before its history and its time are added. */
record Answer(
    Status status,
    String message,
    @Nullable Candidate candidate,
    double lowerBound,
    List<Conflict> conflicts,
    Engine engine) {}
