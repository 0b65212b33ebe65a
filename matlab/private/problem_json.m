function text = problem_json(problem)
%PROBLEM_JSON Spell a struct as a problem file. The command checks what it means.
%   jsonencode would round the numbers, and cannot tell a row from a column.
  n = 0;
  if isfield(problem, 'initial') && isscalar(problem.initial) && isfield(problem.initial, 'mean')
    n = numel(problem.initial.mean);
  end
  if n > 0 && isfield(problem, 'dynamics') && isscalar(problem.dynamics)
    problem = name_components(problem, n);
    if isfield(problem.dynamics, 'c') && isnumeric(problem.dynamics.c)
      c = problem.dynamics.c;
      if size(c, 1) == n && numel(c) > n
        problem.dynamics.c = reshape(full(c), n, 1, []);
      end
    end
  end
  text = encode(problem, '');
end

function problem = name_components(problem, n)
% Messages would otherwise call the first state x0.
  numbered = @(form, count) arrayfun(@(i) sprintf(form, i), 1:count, 'UniformOutput', false);
  if ~isfield(problem, 'states')
    problem.states = numbered('x(%d)', n);
  end
  if ~isfield(problem, 'inputs') && isfield(problem.dynamics, 'B')
    B = problem.dynamics.B;
    if iscell(B) && ~isempty(B)
      B = B{1};
    end
    if isnumeric(B) && size(B, 1) == n
      problem.inputs = numbered('u(%d)', size(B, 2));
    end
  end
end

function text = encode(value, key)
  name = lower(regexprep(key, '^.*\.', ''));
  if isa(value, 'string')
    value = cellstr(value);
    if isscalar(value) && ~any(strcmp(name, {'states', 'inputs'}))
      value = value{1};
    end
  end
  if isstruct(value) && (~isscalar(value) || any(strcmp(name, {'constraints', 'waypoints'})))
    value = num2cell(value);
  end
  if isnumeric(value) && ndims(value) == 3
    value = num2cell(value, [1 2]);
    if strncmp(key, 'nominal.', 8)
      refuse(key, 'three axes', 'a column for each step');
    end
  end

  if ischar(value)
    text = quoted(value);
  elseif isstruct(value)
    text = object(value, key);
  elseif any(strcmp(name, {'indices', 'meanindices', 'covarianceindices'}))
    text = indices(value, key);
  elseif iscell(value)
    text = list(value, key);
  elseif ~(isnumeric(value) || islogical(value)) || ~isreal(value) || ~ismatrix(value)
    refuse(key, described(value), 'real numbers, text, a struct or a cell array');
  elseif strcmp(name, 'steps')
    text = steps(value, key);
  elseif strncmp(key, 'nominal.', 8)
    text = matrix(value.');
  else
    text = matrix(value);
  end
end

function text = object(value, key)
% Empty fields are left out, so that a struct array can hold constraints of several kinds.
  if ~isempty(key)
    key = [key '.'];
  end
  names = fieldnames(value);
  names = names(~structfun(@isempty, value));
  members = cellfun(@(name) [quoted(name) ':' encode(value.(name), [key name])], ...
                    names, 'UniformOutput', false);
  text = ['{' strjoin(members(:).', ',') '}'];
end

function text = list(values, key)
  items = arrayfun(@(i) encode(values{i}, sprintf('%s{%d}', key, i)), ...
                   1:numel(values), 'UniformOutput', false);
  text = ['[' strjoin(items, ',') ']'];
  if ~isempty(regexpi(key, '^(dynamics\.[ABDc]|cost\.[QR])$', 'once'))
    text = ['{"perStep":' text '}'];
  end
end

function text = indices(values, key)
  if ~iscell(values)
    values = num2cell(values);
  end
  for i = find(~cellfun(@ischar, values(:).'))
    index = values{i};
    if ~(isnumeric(index) && isscalar(index) && index >= 1 && index == round(index))
      refuse(key, described(index), 'names, or whole numbers that count from 1');
    end
    values{i} = index - 1;
  end
  text = list(values, key);
end

function text = steps(value, key)
  if any(diff(value(:)) ~= 1)
    refuse(key, 'steps with a gap', 'consecutive steps, such as 10:20');
  end
  text = ['{"from":' matrix(value(1)) ',"to":' matrix(value(end)) '}'];
end

function text = matrix(value)
  value = double(full(value));
  if isscalar(value)
    text = sprintf('%.17g', value);
  else
    row = ['[' strjoin(repmat({'%.17g'}, 1, size(value, 2)), ',') '],'];
    text = sprintf(row, value.');
    text = ['[' text(1:end-1) ']'];
  end
  % JSON has no Inf or NaN, but the command reads them as text.
  text = regexprep(text, '(-?Inf|NaN|NA)', '"$1"');
end

function text = quoted(text)
  text = strrep(strrep(text(:).', '\', '\\'), '"', '\"');
  for code = unique(double(text(double(text) < 32)))
    text = strrep(text, char(code), sprintf('\\u%04x', code));
  end
  text = ['"' text '"'];
end

function text = described(value)
  if isnumeric(value) && isscalar(value)
    text = num2str(value);
  elseif isnumeric(value) && ~isreal(value)
    text = 'complex numbers';
  else
    text = ['a ' class(value) ' of size ' mat2str(size(value))];
  end
end
