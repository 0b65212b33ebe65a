// The solver's progress, iteration by iteration.

function drawConvergence(history) {
  const changes = sequence(1, history.length - 1).filter(
    (i) => history[i].phase !== history[i - 1].phase,
  );
  const curve = (look, key) => {
    const points = history.map((entry, i) => [
      i + 1,
      entry[key] > 0 ? Math.log10(entry[key]) : NaN,
    ]);
    const lines = [0, ...changes].map((from, i) => points.slice(from, changes[i]));
    return { look, lines, points: history.length <= 120 ? points : [] };
  };
  const curves = [curve(LOOK.gap, 'gap'), curve(LOOK.residual, 'residual')];
  const [low, high] = widened(extent(heightsIn(curves)), 2);
  const range = padded([Math.max(low, high - 24), high], 0.057);
  return {
    x: stepAxis(1, history.length, 'iteration'),
    y: { label: 'relative size', range, isLog: true },
    height: 260,
    layers: [
      { look: LOOK.phase, lines: changes.map((i) => range.map((height) => [i + 0.5, height])) },
      ...curves,
    ],
    hover: {
      isByX: true,
      points: curves[0].lines.flat(),
      describe: (i) => [
        `iteration ${i + 1}`,
        ['phase', history[i].phase],
        ['duality gap', number(history[i].gap, 3)],
        ['residual', number(history[i].residual, 3)],
      ],
    },
  };
}

function showConvergence() {
  const history = data.solution?.history ?? [];
  if (history.length > 0) {
    gallery(section('convergence', 'Convergence'), [history], (grid) => {
      new Figure(grid, 'iterations', () => drawConvergence(history));
    });
  }
}
