// Questions about the data that the Java side embeds in the page. `axes` are indices of states.

const data = JSON.parse(document.getElementById('data').textContent);
const hasPolicy = 'mean' in data.state;

/** The entries of `values`, which are given for `indices`, on these axes; undefined where free. */
function onAxes(indices, values, axes) {
  return axes.map((axis) => values[indices.indexOf(axis)]);
}

/** The block on these axes of a matrix that is given for `indices`, or null if it lacks one. */
function blockOn(indices, matrix, axes) {
  return axes.every((axis) => indices.includes(axis))
    ? onAxes(indices, matrix, axes).map((row) => onAxes(indices, row, axes))
    : null;
}

function meanAt(step, axes) {
  return axes.map((axis) => data.state.mean[axis][step]);
}

/** A covariance from its deviations and the strict lower triangle of its correlations. */
function covarianceOn({ deviation, correlation }, axes) {
  const rho = (i, j) =>
    i === j ? 1 : correlation[(Math.max(i, j) * (Math.max(i, j) - 1)) / 2 + Math.min(i, j)];
  return axes.map((i) => axes.map((j) => rho(i, j) * deviation[i] * deviation[j]));
}

/** The predicted distribution at each of the steps whose correlations the page holds. */
function sectionsOn(axes) {
  return (data.sections ?? []).map(({ step, covariance }) => ({
    step,
    mean: meanAt(step, axes),
    covariance: covarianceOn(covariance, axes),
  }));
}

function meanPath(axes) {
  return hasPolicy ? sequence(0, data.horizon).map((step) => meanAt(step, axes)) : [];
}

/** Each sample path of one component. The data hold them as offsets from the mean. */
function samplesOf(signal, index) {
  return (signal.samples ?? []).map((sample) =>
    sample[index].map((offset, k) => (offset === null ? NaN : signal.mean[index][k] + offset)),
  );
}

function samplePaths(axes) {
  const components = axes.map((axis) => samplesOf(data.state, axis));
  return components[0].map((path, s) =>
    path.map((_, k) => components.map((samples) => samples[s][k])),
  );
}

function startOn(axes) {
  return {
    mean: axes.map((axis) => data.initial.mean[axis]),
    covariance: covarianceOn(data.initial.covariance, axes),
  };
}

/** Where a waypoint lies. What it leaves free is the predicted mean, or else undefined. */
function placeOf(waypoint, axes) {
  const given = waypoint
    ? onAxes(waypoint.indices, waypoint.mean, axes)
    : axes.map(() => undefined);
  const step = waypoint?.from ?? data.horizon;
  return given.map((value, i) => value ?? data.state.mean?.[axes[i]][step]);
}

const isKnown = (point) => point.every(Number.isFinite);
const touches = (constraint, axes) => axes.some((axis) => constraint?.indices.includes(axis));

/** The target on these axes: its mean if that is known, and its covariance if that is set. */
function targetOn(axes) {
  const { terminalMean, terminalCovariance } = data;
  const mean = placeOf(terminalMean, axes);
  return {
    mean,
    isSet: touches(terminalMean, axes),
    covariance: terminalCovariance
      ? blockOn(terminalCovariance.indices, terminalCovariance.atMost, axes)
      : null,
  };
}

/** The noise of the last step about the target, if the target's covariance is in conflict. */
function lastNoiseOn(axes) {
  const { mean, covariance } = targetOn(axes);
  return data.lastNoise && covariance && isKnown(mean)
    ? [{ mean, covariance: covarianceOn(data.lastNoise, axes) }]
    : [];
}

function constraintsOn(variable, ...types) {
  return data.constraints.filter(
    (constraint) => constraint.variable === variable && types.includes(constraint.type),
  );
}

function waypointsOn(axes) {
  return [...constraintsOn('state', 'waypoint'), ...data.nominalWaypoints].filter((waypoint) =>
    touches(waypoint, axes),
  );
}

/** The half-spaces a'z ≤ b that involve these components only, with a cut down to them. */
function facesOn(variable, axes) {
  return constraintsOn(variable, 'chance', 'box', 'polytope').flatMap((constraint) =>
    constraint.a
      .map((normal, i) => ({
        normal,
        a: axes.map((axis) => normal[axis]),
        b: constraint.b[i],
        constraint,
      }))
      .filter(({ normal }) => normal.every((entry, j) => entry === 0 || axes.includes(j))),
  );
}

/** Whether a constraint holds throughout, but perhaps for the first and last step. */
function holdsThroughout(constraint) {
  return constraint.from <= 1 && constraint.to >= data.horizon - 1;
}

/** For each covariance bound, the distributions that it allows at those of the sections. */
function boundsOn(axes, sections) {
  return constraintsOn('state', 'covarianceBound').map(({ indices, atMost, from, to }) => {
    const covariance = blockOn(indices, atMost, axes);
    return sections
      .filter(({ step }) => covariance && step >= from && step <= to)
      .map((section) => ({ ...section, covariance }));
  });
}

function isInConflict(key) {
  return data.solution?.conflicts.some((conflict) => conflict.key === key) ?? false;
}

/** What hovering over the mean at a step shows. */
function describeStep(step, axes) {
  const line = (axis) => {
    const deviation = data.state.deviation[axis][step];
    return [
      data.state.names[axis],
      `${resolved(data.state.mean[axis][step], deviation)} ± ${number(SIGMAS * deviation, 3)}`,
    ];
  };
  return [`step ${step}: mean ± 3σ`, ...axes.map(line)];
}

/** The values that one component must stay below or above, each with its constraint. */
function limitsOn(variable, index) {
  const norms = constraintsOn(variable, 'norm').filter((norm) => touches(norm, [index]));
  return [
    ...facesOn(variable, [index]).map(({ a, b, constraint }) => ({ value: b / a[0], constraint })),
    ...norms.flatMap((constraint) =>
      [-1, 1].map((side) => ({ value: side * constraint.limit, constraint })),
    ),
  ];
}
