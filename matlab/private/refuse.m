function refuse(key, found, needed)
%REFUSE Raise the error for bad input, in the form that the command uses.
  error('covsteer:invalidProblem', '%s: found %s, need %s', key, found, needed);
end
