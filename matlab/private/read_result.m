function sol = read_result(file, restate)
%READ_RESULT Load a .mat result, and nest its variables as the JSON result does.
%   RESTATE is applied to each text that may name a constraint.
  sol = load(file);
  sol.message = restate(sol.message);

  steps = arrayfun(@(i) find(sol.conflictSteps(i, :)) - 1, 1:numel(sol.conflictKey), ...
                   'UniformOutput', false);
  sol.conflicts = struct('key', each(restate, sol.conflictKey), ...
                         'description', each(restate, sol.conflictDescription), ...
                         'steps', steps, 'distance', cells(sol.conflictDistance));

  if isfield(sol, 'K')
    sol.policy = struct('K', sol.K, 'v', sol.v, 'mean', sol.mean);
    if isfield(sol, 'inputNoise')
      sol.policy.inputNoise = sol.inputNoise;
    end
    sol.constraints = struct('type', cells(sol.constraintType), ...
                             'name', cells(sol.constraintName), ...
                             'active', cells(sol.constraintActive), ...
                             'risk', cells(sol.constraintRisk), ...
                             'margin', cells(sol.constraintMargin), ...
                             'worstStep', cells(sol.constraintWorstStep));
  end

  names = fieldnames(sol);
  nested = regexp(names, '^(K|v|inputNoise|(conflict|constraint)[A-Z]\w*)$', 'once');
  sol = rmfield(sol, names(~cellfun(@isempty, nested)));
end

function row = cells(values)
  if ~iscell(values)
    values = num2cell(values);
  end
  row = reshape(values, 1, []);
end

function row = each(change, texts)
  row = cellfun(change, cells(texts), 'UniformOutput', false);
end
