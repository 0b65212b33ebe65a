function sol = covsteer(problem, varargin)
%COVSTEER Find the cheapest policy that steers a noisy system to a target distribution.
%   SOL = COVSTEER(PROBLEM) solves x[k+1] = A x[k] + B u[k] + c + D w[k]. PROBLEM is the
%   name of a problem file, or a struct with the same keys:
%
%     problem.horizon  = 30;
%     problem.dynamics = struct('A', [1 0.2; 0 1], 'B', [0.02; 0.2], 'D', 0.02);
%     problem.cost     = struct('Q', 1, 'R', 1);
%     problem.initial  = struct('mean', [5; 0], 'covariance', 0.25);
%     problem.terminal = struct('mean', [0; 0], 'covariance', 0.01, 'relation', 'atMost');
%     problem.constraints = {struct('type', 'waypoint', 'step', 10, 'indices', 1, 'mean', 2)};
%     sol = covsteer(problem);
%     u = sol.policy.K(:,:,k+1) * (x - sol.policy.mean(:,k+1)) + sol.policy.v(:,k+1);
%
%   In a struct, indices count from 1, as in x(1). Steps are times, and count from 0.
%   Time is the last axis of an array, so step k is its page or column k+1.
%
%   SOL = COVSTEER(PROBLEM, NAME, VALUE, ...) sets 'engine', 'tolerance', 'maxIterations',
%   'timeLimit' (seconds), 'threads' or 'report' (the name of an HTML page to write).
%
%   SOL.status is 'optimal', 'locallyOptimal', 'notConverged' or 'infeasible'. The last two
%   come with a warning, as does a policy that needs SOL.policy.inputNoise added to u.
%   Bad input raises the error covsteer:invalidProblem.

  if nargin < 1
    refuse('problem', 'nothing', 'a struct or the name of a file; see "help covsteer"');
  end
  flags = option_flags(varargin);
  folder = tempname();
  mkdir(folder);
  cleanup = onCleanup(@() remove_folder(folder));
  result = fullfile(folder, 'result.mat');

  if isstruct(problem) && isscalar(problem)
    file = fullfile(folder, 'problem.json');
    write_text(file, problem_json(problem));
  elseif ischar(problem) || isa(problem, 'string')
    file = char(problem);
  else
    refuse('problem', ['a ' class(problem)], 'one struct or the name of a file');
  end

  [code, output] = run_command([{'solve', ['--out=' result]}, flags, {'--', file}]);
  if ~exist(result, 'file') || ~any(code == [0 1 3])
    message = strtrim(regexprep(output, '^.*?covsteer: (building[^\n]*\s*covsteer: )?', '', 'once'));
    if code ~= 2
      error('covsteer:failed', 'The covsteer command failed: %s', message);
    elseif isstruct(problem)
      message = from_one(strrep(strrep(message, [file ', line 1: '], ''), [file ': '], ''));
    end
    error('covsteer:invalidProblem', '%s', message);
  end

  if isstruct(problem)
    sol = read_result(result, @from_one);
  else
    sol = read_result(result, @(text) text);
  end
  if code ~= 0
    warning(['covsteer:' sol.status], '%s', sol.message);
  end
  if isfield(sol, 'policy') && isfield(sol.policy, 'inputNoise')
    warning('covsteer:inputNoise', ...
            'This policy needs noise of covariance policy.inputNoise added to its input.');
  end
end

function flags = option_flags(pairs)
  names = {'engine', 'tolerance', 'maxIterations', 'timeLimit', 'threads', 'report'};
  spelled = {'engine', 'tolerance', 'max-iterations', 'time-limit', 'threads', 'report'};
  if mod(numel(pairs), 2) ~= 0
    refuse('options', 'a name without a value', 'pairs of a name and a value');
  end
  flags = cell(1, numel(pairs) / 2);
  for i = 1:numel(flags)
    known = strcmpi(pairs{2*i - 1}, names);
    if ~any(known)
      refuse(sprintf('option %d', i), 'an unknown name', ['one of ' strjoin(names, ', ')]);
    end
    value = pairs{2*i};
    if isnumeric(value)
      value = strtrim(sprintf('%.17g ', value));
    end
    flags{i} = ['--' spelled{known} '=' char(value)];
  end
end

function write_text(file, text)
  id = fopen(file, 'w');
  if id < 0
    error('covsteer:failed', 'Cannot write %s.', file);
  end
  fwrite(id, unicode2native(text, 'UTF-8'));
  fclose(id);
end

function remove_folder(folder)
  for name = {'problem.json', 'result.mat'}
    if exist(fullfile(folder, name{1}), 'file')
      delete(fullfile(folder, name{1}));
    end
  end
  rmdir(folder);
end
