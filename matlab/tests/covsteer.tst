%!shared cart
%! cart.horizon = 30;
%! cart.dynamics = struct('A', [1 0.2; 0 1], 'B', [0.02; 0.2], 'D', 0.02);
%! cart.cost = struct('Q', 1, 'R', 1);
%! cart.initial = struct('mean', [5; 0], 'covariance', diag([0.25 0.04]));
%! cart.terminal = struct('mean', [0 0], 'covariance', 0.01, 'relation', 'atMost');

%!test  # one scalar step has a closed form: (a + bK)^2 s0 + d^2 = sf
%! p = struct('horizon', 1, 'dynamics', struct('A', pi, 'B', 2, 'D', 0.1), ...
%!            'cost', struct('Q', 0, 'R', 1), 'initial', struct('mean', 1/3, 'covariance', 4), ...
%!            'terminal', struct('mean', 0, 'covariance', 1.01));
%! sol = covsteer(p, 'tolerance', 1e-9, 'threads', 1);
%! assert(sol.status, 'optimal');
%! assert(sol.policy.K, (0.5 - pi) / 2, 1e-7);
%! assert(sol.policy.v, -pi / 6, 1e-9);
%! assert(sol.mean(1), 1/3, 0);
%! assert(isempty(sol.constraints) && isempty(sol.conflicts));

%!test  # time is the last axis, in and out
%! p = cart;
%! p.dynamics.A = repmat(p.dynamics.A, [1 1 30]);
%! p.dynamics.A(2, 2, :) = linspace(0.9, 1.1, 30);
%! p.dynamics.B = arrayfun(@(k) sparse([0.02; 0.2 + k / 100]), 1:30, 'UniformOutput', false);
%! p.dynamics.c = [zeros(1, 30); sin(1:30) / 50];
%! sol = covsteer(p);
%! m = p.initial.mean;
%! S = p.initial.covariance;
%! for k = 1:30
%!   F = p.dynamics.A(:,:,k) + p.dynamics.B{k} * sol.policy.K(:,:,k);
%!   S = F * S * F' + 0.02^2 * eye(2);
%!   m = p.dynamics.A(:,:,k) * m + p.dynamics.B{k} * sol.policy.v(:,k) + p.dynamics.c(:,k);
%! end
%! assert(m, [0; 0], 1e-6);
%! assert(sol.covariance(:,:,31), S, 1e-12);

%!test  # every kind of constraint, with indices from 1 and steps from 0
%! p = cart;
%! p.constraints = {
%!   struct('type', 'waypoint', 'step', 10, 'indices', 1, 'mean', 2.5, 'name', ['σ "a\' "\n"])
%!   struct('type', 'box', 'variable', 'state', 'indices', 2, 'lower', -2.2, 'upper', Inf, 'risk', 0.01)
%!   struct('type', 'chance', 'variable', 'control', 'a', -1, 'b', 4, 'risk', 0.05, 'reference', 0.25)
%!   struct('type', 'polytope', 'variable', 'state', 'a', [-1 0; -1 -1], 'b', [1; 1.5], 'jointRisk', 0.05)
%!   struct('type', 'norm', 'variable', 'control', 'limit', 6, 'risk', 0.01)
%!   struct('type', 'covarianceBound', 'variable', 'state', 'indices', 1, 'atMost', 0.008, 'steps', 12:20)};
%! sol = covsteer(p);
%! assert({sol.constraints.type}, {'waypoint', 'box', 'chance', 'polytope', 'norm', 'covarianceBound'});
%! assert(sol.constraints(1).name, p.constraints{1}.name);
%! assert(sol.mean(1, 11), 2.5, 1e-6);
%! assert(max(sol.covariance(1, 1, 13:21)), 0.008, 1e-8);
%! assert(sol.covariance(1, 1, 12) > 0.0081);
%! assert(all(sol.mean(2, :) - 2.3263 * sqrt(squeeze(sol.covariance(2, 2, :)))' >= -2.2 - 1e-6));

%!test  # an infeasible problem warns, and names the constraint as MATLAB counts
%! p = cart;
%! p.constraints = struct('type', 'chance', 'variable', 'state', 'a', [1 0], 'b', 5.1, 'risk', 0.01);
%! evalc('sol = covsteer(p);');
%! [~, id] = lastwarn();
%! assert(id, 'covsteer:infeasible');
%! assert(sol.conflicts(1).key, 'constraints{1}');
%! assert(sol.conflicts(1).steps(1), 0);
%! assert(~isfield(sol, 'policy'));

%!test  # a file and a report with awkward names
%! folder = [tempname() ' it''s $HOME'];
%! mkdir(folder);
%! file = fullfile(folder, 'p.yaml');
%! page = fullfile(folder, 'p.html');
%! unwind_protect
%!   id = fopen(file, 'w');
%!   fputs(id, '{horizon: 1, dynamics: {A: 1, B: 1, D: 0}, cost: {Q: 0, R: 1},');
%!   fputs(id, ' initial: {mean: [2], covariance: 1}, terminal: {mean: [0]}}');
%!   fclose(id);
%!   assert(covsteer(file, 'report', page).cost, 4, 1e-6);
%!   assert(isfile(page));
%! unwind_protect_cleanup
%!   confirm_recursive_rmdir(false, 'local');
%!   rmdir(folder, 's');
%! end_unwind_protect

%!error <^cost.R: found> covsteer(setfield(cart, 'cost', 'R', NaN))
%!error <^dynamics.A: found complex> covsteer(setfield(cart, 'dynamics', 'A', 1i * eye(2)))
%!error <count from 1> covsteer(setfield(cart, 'terminal', 'indices', [0 1]))
%!error <found 3, need an index from 1 to 2> covsteer(setfield(cart, 'terminal', 'indices', [1 3]))
%!error <constraints\{1\}.steps: found steps with a gap> covsteer(setfield(cart, 'constraints', struct('steps', [3 9])))
%!error <one of engine> covsteer(cart, 'speed', 1)
%!error id=covsteer:invalidProblem covsteer('no such file.yaml')
