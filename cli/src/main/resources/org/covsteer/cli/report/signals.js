// Each state and input over time.

/** One component of the state or the input, measured from zero or from its predicted mean. */
class Signal {
  constructor(variable, index, isCentred) {
    Object.assign(this, { variable, index, isCentred });
    this.source = data[variable];
    this.mean = this.source.mean?.[index] ?? [];
    // An input is held for its step, and is drawn so where that can be seen.
    this.isHeld = variable === 'control' && data.horizon <= 150;
  }

  at(step, value) {
    return [step, (value ?? NaN) - (this.isCentred ? this.mean[step] : 0)];
  }

  /** The line through values from a step on. A single one is a short dash. */
  trace(values, from = 0) {
    const points = values.map((value, k) => this.at(from + k, value));
    if (this.isHeld) {
      return points.flatMap(([step, value]) => [
        [step, value],
        [step + 1, value],
      ]);
    }
    return points.length === 1 ? dash(points[0]) : points;
  }

  /** The traces of mean − 3σ and mean + 3σ. */
  edges(mean, deviation, from) {
    const edge = (side) =>
      mean.map((value, k) => (value ?? NaN) + side * SIGMAS * (deviation[k] ?? NaN));
    return [-1, 1].map((side) => this.trace(edge(side), from));
  }

  bandLayers() {
    const [lower, upper] = this.edges(this.mean, this.source.deviation[this.index]);
    return [
      { look: LOOK.band, areas: [[...lower, ...[...upper].reverse()]] },
      { look: LOOK.edge, lines: [lower, upper] },
    ];
  }

  sampleLayers() {
    const [mean, deviation] = [
      this.source.sampleMean?.[this.index],
      this.source.sampleDeviation?.[this.index],
    ];
    return [
      {
        look: LOOK.samples,
        lines: samplesOf(this.source, this.index).map((sample) => this.trace(sample)),
      },
      { look: LOOK.sampled, lines: mean ? [this.trace(mean), ...this.edges(mean, deviation)] : [] },
    ];
  }

  /** The limits, and the band that the covariance bounds allow about the mean. */
  limitLayers() {
    const limits = limitsOn(this.variable, this.index).map(
      ({ value, constraint: { key, from, to } }) => ({
        look: isInConflict(key) ? LOOK.conflict : LOOK.limit,
        lines: [
          this.trace(
            sequence(from, to).map(() => value),
            from,
          ),
        ],
      }),
    );
    const bounds = constraintsOn(this.variable, 'covarianceBound')
      .filter((bound) => hasPolicy && touches(bound, [this.index]))
      .map(({ indices, atMost, from, to }) => {
        const mean = this.mean.slice(from, to + 1);
        const deviation = Math.sqrt(blockOn(indices, atMost, [this.index])[0][0]);
        return {
          look: LOOK.bound,
          lines: this.edges(
            mean,
            mean.map(() => deviation),
            from,
          ),
        };
      });
    return [...limits, ...bounds];
  }

  /** The layer of a mean at one step, with a bar of ±3σ if it has a variance. */
  bar(look, step, { mean: [mean], covariance, isSet = true }) {
    const ends = [-1, 1].map((side) =>
      this.at(step, mean + side * SIGMAS * Math.sqrt(covariance?.[0][0])),
    );
    return {
      look,
      lines: ends.every(isKnown) ? [ends, ...ends.map(dash)] : [],
      points: isSet ? [this.at(step, mean)] : [],
    };
  }

  landmarkLayers() {
    const axes = [this.index];
    return [
      this.bar(LOOK.start, 0, startOn(axes)),
      this.bar(LOOK.target, data.horizon, targetOn(axes)),
      ...lastNoiseOn(axes).map((noise) =>
        this.bar(LOOK.noise, data.horizon, { ...noise, isSet: false }),
      ),
      ...waypointsOn(axes).map((waypoint) =>
        this.bar(LOOK.waypoint, waypoint.from, { mean: placeOf(waypoint, axes) }),
      ),
    ];
  }

  describe(step) {
    const { source, index } = this;
    const deviation = source.deviation[index][step];
    const limits = limitsOn(this.variable, index).filter(
      ({ constraint }) => step >= constraint.from && step <= constraint.to,
    );
    const sampled = source.sampleMean && [
      ['sample mean', resolved(source.sampleMean[index][step], deviation)],
      ['sample σ', number(source.sampleDeviation[index][step])],
    ];
    return [
      `${shorten(source.names[index], 40)} at step ${step}`,
      ['mean', resolved(this.mean[step], deviation)],
      ['σ', number(deviation)],
      ...(sampled ?? []),
      ...limits
        .slice(0, 4)
        .map(({ value, constraint }) => [constraint.name || 'limit', number(value, 6)]),
    ];
  }

  hover(landmarks) {
    if (hasPolicy) {
      const points = this.mean.map((value, k) =>
        plus(this.at(k, value), [this.isHeld ? 0.5 : 0, 0]),
      );
      return { isByX: true, points, describe: (step) => this.describe(step) };
    }
    const marks = landmarks.flatMap(({ look, points }) =>
      points.map((at) => ({ name: look.name, at })),
    );
    const describe = ({ name, at }) => [`${name}, step ${at[0]}`, ['mean', number(at[1], 6)]];
    return { points: marks.map(({ at }) => at), describe: (i) => describe(marks[i]) };
  }

  draw() {
    const band = hasPolicy ? this.bandLayers() : [];
    const landmarks = this.variable === 'state' ? this.landmarkLayers() : [];
    const own = extent(heightsIn([...band, ...landmarks]));
    const context = [...this.sampleLayers(), ...this.limitLayers()];
    const range = padded(reaching(own, heightsIn(context)), 0.067);
    const isInView = (layer) => overlaps(heightsIn([layer]), range);
    const name = this.source.names[this.index];
    return {
      x: stepAxis(0, data.horizon),
      y: { label: this.isCentred ? `${shorten(name, 28)} − mean` : name, range },
      height: 220,
      layers: [
        ...band,
        ...context.filter(isInView),
        { look: LOOK.mean, lines: hasPolicy ? [this.trace(this.mean)] : [] },
        ...landmarks,
      ],
      hover: this.hover(landmarks),
    };
  }
}

function dash([step, value]) {
  return [-1, 1].map((side) => [step + (side * data.horizon) / 100, value]);
}

function showSignals(variable, id, title) {
  if (!hasPolicy && variable === 'control') {
    return;
  }
  const settings = { isCentred: false };
  const figures = [];
  const redraw = () => figures.forEach((figure) => figure.chart && figure.redraw());
  const centre = setting('Subtract the mean', settings, 'isCentred', { type: 'checkbox' }, redraw);
  const parent = section(
    id,
    title,
    hasPolicy ? element('div', { className: 'controls' }, centre) : null,
  );
  gallery(parent, sequence(0, data[variable].names.length - 1), (grid, index) => {
    figures.push(
      new Figure(grid, `${variable}-${index}`, () =>
        new Signal(variable, index, settings.isCentred).draw(),
      ),
    );
  });
}
