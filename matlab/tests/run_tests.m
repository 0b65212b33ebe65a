% Runs the tests in covsteer.tst, and exits with 1 if one fails. For Octave.
here = fileparts(mfilename('fullpath'));
addpath(fileparts(here));
[passed, total] = test(fullfile(here, 'covsteer.tst'), 'quiet', stdout);
fprintf('octave: %d passed, %d failed\n', passed, total - passed);
exit(passed < total || total == 0);
