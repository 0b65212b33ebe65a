// How each kind of thing is drawn, the same in every chart. A look with a name is in the legend.
// The colours are after Okabe and Ito's, which colour-blind readers can tell apart.

const FONT = 'Helvetica, Arial, sans-serif';
const FONT_SIZE = 13;
const INK = '#1a1a1a';
const GRID = '#e6e6e6';
const BLUE = '#0072b2';
const GREEN = '#009e73';
const RED = '#d55e00';
const PURPLE = '#b5568c';

const LOOK = {
  mean: { name: 'mean', color: '#003f66', width: 1.8 },
  band: { name: '3σ', color: BLUE, opacity: 0.15 },
  edge: { name: '3σ', color: BLUE, width: 0.7, opacity: 0.55 },
  samples: {
    name: 'samples',
    color: '#404040',
    width: 0.6,
    opacity: data.state.samples?.length > 10 || data.horizon > 300 ? 0.35 : 0.6,
  },
  sampled: { name: 'sample mean ± 3σ', color: INK, width: 1.2, dash: [2, 3] },
  sampledEnd: { name: 'sampled end', color: INK, width: 1.4, dash: [2, 3] },
  start: { name: 'start', color: GREEN, width: 1.8, symbol: 'circle', size: 9 },
  target: { name: 'target', color: PURPLE, width: 1.8, symbol: 'rect', size: 6 },
  waypoint: { name: 'waypoint', color: INK, width: 1, symbol: 'diamond', size: 11 },
  limit: { name: 'limit', color: RED, width: 1.6 },
  briefLimit: { name: 'limit at some steps', color: RED, width: 1.6, dash: [7, 4] },
  conflict: { name: 'limit in conflict', color: '#a00000', width: 3 },
  forbidden: { color: '#fbefe6', opacity: 1, isBehindGrid: true },
  wall: { name: 'limit', color: RED, opacity: 0.06 },
  bound: { name: '3σ of the bound', color: RED, width: 0.9, dash: [3, 2] },
  shell: { name: '3σ of the bound', color: RED, opacity: 0.13 },
  rib: { name: '3σ of the bound', color: RED, width: 0.6, opacity: 0.5 },
  blank: { color: '#ffffff', opacity: 0.85 },
  noise: { name: 'noise of the last step', color: '#a00000', width: 1.6, dash: [7, 4] },
  predicted: { name: 'predicted', color: BLUE, width: 1.8, symbol: 'circle', size: 5 },
  summed: { name: 'sum so far', color: '#003f66', width: 1.4, dash: [2, 2] },
  allowed: { name: 'allowed', color: RED, width: 1.6, dash: [7, 4] },
  observed: { name: 'observed', color: INK, width: 1, symbol: 'circle', size: 4 },
  interval: { name: '95% interval', color: INK, opacity: 0.15 },
  errorBar: { name: '95% interval', color: '#808080', width: 1 },
  gap: { name: 'duality gap', color: BLUE, width: 1.6, symbol: 'circle', size: 5 },
  residual: { name: 'residual', color: RED, width: 1.6, symbol: 'rect', size: 5 },
  phase: { name: 'new phase', color: '#888888', width: 0.8, dash: [2, 3] },
  pane: { color: '#f7f7f7', opacity: 1 },
  paneGrid: { color: '#dddddd', width: 0.7 },
  axis: { color: INK, width: 1 },
  shadow: { color: '#000000', opacity: 0.08 },
};

function lookOfLimit(constraint) {
  if (isInConflict(constraint.key)) {
    return LOOK.conflict;
  }
  return holdsThroughout(constraint) ? LOOK.limit : LOOK.briefLimit;
}
