// Each state and input over time.

/** A component's values against the step. An input is held for its step, where that can be seen. */
function trace(variable, values, from = 0) {
  return variable === 'control' && data.horizon <= 150
    ? values.flatMap((value, k) => [[from + k, value], [from + k + 1, value]])
    : values.map((value, k) => [from + k, value]);
}

/** The traces of mean − 3σ and mean + 3σ. */
function bandEdges(variable, mean, deviation, from) {
  return [-1, 1].map((side) =>
    trace(variable, mean.map((value, k) => (value ?? NaN) + side * SIGMAS * (deviation[k] ?? NaN)), from),
  );
}

/** A level line over a constraint's steps, which is short but visible if it has one step. */
function level({ variable, from, to }, value) {
  const end = variable === 'control' && data.horizon <= 150 ? to + 1 : to;
  const overhang = end === from ? data.horizon / 80 : 0;
  return [[from - overhang, value], [end + overhang, value]];
}

/** The layer of a mean at one step, with a bar of ±3σ if it has a variance. */
function errorBar(look, step, mean, variance, hasMarker = true) {
  const ends = [-1, 1].map((side) => mean + side * SIGMAS * Math.sqrt(variance));
  const cap = (value) => [-1, 1].map((side) => [step + (side * data.horizon) / 120, value]);
  const lines = isKnown(ends) ? [ends.map((value) => [step, value]), ...ends.map(cap)] : [];
  return { look, lines, points: hasMarker ? [[step, mean]] : [] };
}

function landmarkBars(index) {
  const [start, target] = [startOn([index]), targetOn([index])];
  return [
    errorBar(LOOK.start, 0, start.mean[0], start.covariance[0][0]),
    errorBar(LOOK.target, data.horizon, target.mean[0], target.covariance?.[0][0], target.isSet),
    { look: LOOK.waypoint, points: waypointsOn([index]).map((waypoint) => [waypoint.from, ...placeOf(waypoint, [index])]) },
  ];
}

/** The edges of the band that the covariance bounds allow about the mean. */
function boundEdges(variable, index, mean) {
  return constraintsOn(variable, 'covarianceBound')
    .filter((bound) => touches(bound, [index]))
    .flatMap(({ indices, atMost, from, to }) => {
      const deviation = Math.sqrt(blockOn(indices, atMost, [index])[0][0]);
      const part = mean.slice(from, to + 1);
      const edges = bandEdges(variable, part, part.map(() => deviation), from);
      return edges.map((edge) => (edge.length === 1 ? level({ variable, from, to }, edge[0][1]) : edge));
    });
}

function describeSignal(variable, index, step) {
  const signal = data[variable];
  const deviation = signal.deviation[index][step];
  const limits = limitsOn(variable, index).filter(({ constraint }) => step >= constraint.from && step <= constraint.to);
  const sampled = signal.sampleMean && [
    ['sample mean', resolved(signal.sampleMean[index][step], deviation)],
    ['sample σ', number(signal.sampleDeviation[index][step])],
  ];
  return [
    `${shorten(signal.names[index], 40)} at step ${step}`,
    ['mean', resolved(signal.mean[index][step], deviation)],
    ['σ', number(deviation)],
    ...(sampled ?? []),
    ...limits.slice(0, 4).map(({ value, constraint }) => [constraint.name || 'limit', number(value, 6)]),
  ];
}

const heightsIn = (layers) =>
  layers.flatMap(({ lines = [], points = [] }) => [...lines, points].flatMap((line) => extentOrNothing(line.map((point) => point[1]))));
const extentOrNothing = (values) => (values.some(Number.isFinite) ? extent(values) : []);

function drawSignal(variable, index) {
  const signal = data[variable];
  const mean = signal.mean?.[index] ?? [];
  const [lower, upper] = bandEdges(variable, mean, signal.deviation?.[index]);
  const sampled = signal.sampleMean && bandEdges(variable, signal.sampleMean[index], signal.sampleDeviation[index]);
  const band = hasPolicy ? [{ look: LOOK.band, areas: [[...lower, ...[...upper].reverse()]] }, { look: LOOK.edge, lines: [lower, upper] }] : [];
  const context = [
    { look: LOOK.samples, lines: samplesOf(signal, index).map((sample) => trace(variable, sample)) },
    { look: LOOK.bound, lines: hasPolicy ? boundEdges(variable, index, mean) : [] },
    { look: LOOK.sampled, lines: sampled ? [...sampled, trace(variable, signal.sampleMean[index])] : [] },
    ...limitsOn(variable, index).map(({ value, constraint }) => ({ look: lookOfLimit(constraint), lines: [level(constraint, value)] })),
  ].map((layer) => (layer.look === LOOK.briefLimit ? { ...layer, look: LOOK.limit } : layer));
  const marks = variable === 'state' ? landmarkBars(index) : [];
  const range = reaching(extent(heightsIn([...band, ...marks])), heightsIn(context));
  const middle = variable === 'control' && data.horizon <= 150 ? 0.5 : 0;
  const marked = marks.flatMap(({ look, points }) => points.filter(isKnown).map((point) => ({ look, point })));
  return {
    x: stepAxis(0, data.horizon),
    y: { label: signal.names[index], range: padded(range, 0.067) },
    height: 220,
    layers: [...band, ...context, { look: LOOK.mean, lines: hasPolicy ? [trace(variable, mean)] : [] }, ...marks],
    hover: hasPolicy
      ? { isByX: true, points: mean.map((value, k) => [k + middle, value]), describe: (step) => describeSignal(variable, index, step) }
      : { points: marked.map(({ point }) => point), describe: (i) => [marked[i].look.name, ['step', `${marked[i].point[0]}`], ['mean', number(marked[i].point[1], 6)]] },
  };
}

function showSignals(variable, id, title) {
  if (hasPolicy || variable === 'state') {
    gallery(section(id, title), sequence(0, data[variable].names.length - 1), (grid, index) => {
      new Figure(grid, `${variable}-${index}`, () => drawSignal(variable, index));
    });
  }
}
