function [code, output] = run_command(words)
%RUN_COMMAND Run the launcher of this checkout or archive, or else the one on the PATH.
  home = fileparts(fileparts(fileparts(mfilename('fullpath'))));
  if ispc
    places = {fullfile(home, 'bin', 'covsteer.cmd')};
    quote = @(word) ['"' strrep(word, '"', '') '"'];
  else
    places = {fullfile(home, 'bin', 'covsteer'), fullfile(home, 'covsteer')};
    quote = @(word) ['''' strrep(word, '''', '''\''''') ''''];
  end
  places = [places(cellfun(@isfile, places)), {'covsteer'}];
  line = [strjoin(cellfun(quote, [places(1), words], 'UniformOutput', false), ' ') ' 2>&1'];
  if ispc
    line = ['call ' line];  % cmd would strip the quotes from a line that begins with one
  end
  [code, output] = system(line);
  if code == 127 || code == 9009
    error('covsteer:failed', ['The covsteer command was not found. Leave the matlab folder in ' ...
                              'its checkout or archive, or put the command on the PATH.']);
  end
end
