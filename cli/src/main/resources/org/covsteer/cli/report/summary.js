// The head of the page: what was asked, what was proved, and why a problem is infeasible.

const WORDS = {
  optimal: 'optimal',
  locallyOptimal: 'locally optimal',
  notConverged: 'not converged',
  infeasible: 'infeasible',
  newton: 'Newton',
  interiorPoint: 'interior point',
  gaussian: 'Gaussian',
  uniform: 'uniform',
  heavyTailed: 'heavy-tailed',
};

function withInterval({ value, lower, upper }, digits = 3) {
  return value === null
    ? '–'
    : `${number(value, digits)} (${number(lower, digits)} to ${number(upper, digits)})`;
}

function solutionFacts({ costLowerBound, relaxationGap, engine, history, seconds }) {
  return [
    costLowerBound !== null && ['lower bound', number(costLowerBound, 8)],
    relaxationGap !== null && ['relaxation gap', number(relaxationGap, 2)],
    engine !== 'auto' && ['engine', WORDS[engine] ?? engine],
    ['iterations', `${history.length}`],
    ['solve time', `${number(seconds, 2)} s`],
  ];
}

function simulationFacts({ samples, seed, noise, cost, diverged }) {
  return [
    ['simulation', `${count(samples, 'sample')}, seed ${seed}, ${WORDS[noise] ?? noise} noise`],
    ['sampled cost (95% interval)', withInterval(cost, 6)],
    diverged > 0 && ['diverged', count(diverged, 'sample')],
  ];
}

function showSummary() {
  const { solution, simulation } = data;
  const header = document.querySelector('header');
  const prose = (text) => text && element('p', { className: 'prose' }, text);
  const size = [
    count(data.state.names.length, 'state'),
    count(data.control.names.length, 'input'),
    count(data.horizon, 'step'),
  ];
  const facts = [
    ['problem', size.join(', ')],
    hasPolicy && [simulation ? 'predicted cost' : 'cost', number(data.cost, 8)],
    ...(solution ? solutionFacts(solution) : []),
    ...(simulation ? simulationFacts(simulation) : []),
  ];
  const parts = [
    prose(data.description),
    prose(
      solution
        ? solution.message
        : 'The policy was given, not solved for: nothing here says that it is the cheapest.',
    ),
    definitions(facts.filter(Boolean)),
    data.hasInputNoise &&
      note('The policy adds noise to its input. The bands and the samples include it.'),
    data.isNonlinear &&
      hasPolicy &&
      note(
        'Means, ellipses and bands are those of the linearised model. Samples fly the nonlinear one.',
      ),
  ];
  header.querySelector('nav').before(...parts.filter(Boolean));
  if (solution) {
    header
      .querySelector('h1')
      .append(element('span', { className: `status ${solution.status}` }, WORDS[solution.status]));
  }
}

function showConflicts() {
  const conflicts = data.solution?.conflicts ?? [];
  if (conflicts.length > 0) {
    const row = ({ key, description, steps, distance }) => [
      key,
      description,
      stepRuns(steps),
      number(distance),
    ];
    section(
      'conflicts',
      'Why it is infeasible',
      table(['Key', 'Constraint', 'Steps', 'Must move by at least'], conflicts.map(row)),
      note(
        'The distance is the least by which a constraint must move if no other does. It is in the units of its limit, which for a covariance are those of a variance.',
      ),
    );
  }
}
