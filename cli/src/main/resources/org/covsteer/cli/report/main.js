// The page, from top to bottom.

showSummary();
showConflicts();
showPlane();
showSpace();
showConstraints();
showSignals('state', 'states', 'States');
showSignals('control', 'inputs', 'Inputs');
showConvergence();
