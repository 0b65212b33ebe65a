function text = from_one(text)
%FROM_ONE Restate a message of the command, which counts from 0, as MATLAB counts.
  text = shift(text, '(?<=constraints|waypoints|perStep)\[(\d+)\]', '{%d}');
  text = shift(text, '\[(\d+)\](?=(?:\[\d+\])*: )', '(%d)');
  text = shift(text, '(?<=index |row |column |face )(\d+)', '%d');
  if ~isempty(strfind(text, 'an index from 0 to '))
    text = shift(strrep(text, 'from 0 to', 'from 1 to'), '(?<=found |1 to )(\d+)', '%d');
  end
end

function text = shift(text, pattern, form)
  [numbers, between] = regexp(text, pattern, 'tokens', 'split');
  text = between{1};
  for i = 1:numel(numbers)
    text = [text sprintf(form, str2double(numbers{i}{1}) + 1) between{i + 1}]; %#ok<AGROW>
  end
end
