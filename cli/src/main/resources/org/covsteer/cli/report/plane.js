// The path in the plane of two states.

const FLAT = { point: (point) => point, distribution: (distribution) => distribution };

/** The faces, and the norms: a circle if they hold both states, and two lines if they hold one. */
function limitLayers(scene, box) {
  // Equal axes show more than the box.
  const span = Math.max(...spansOf(box));
  const far = box.map((range) =>
    widened(range, scene.isEqual ? 8 * span : 2 * (range[1] - range[0])),
  );
  const [[left, right], [bottom, top]] = far;
  const all = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  const norms = constraintsOn('state', 'norm').filter((norm) => touches(norm, scene.axes));
  const circles = norms.filter(({ indices }) => scene.axes.every((axis) => indices.includes(axis)));
  const slabs = norms
    .filter((norm) => !circles.includes(norm))
    .flatMap((constraint) =>
      [-1, 1].map((side) => ({
        a: scene.axes.map((axis) => (constraint.indices.includes(axis) ? side : 0)),
        b: constraint.limit,
        constraint,
      })),
    );
  const faces = [...scene.faces, ...slabs];
  const lasting = faces.filter(({ constraint }) => holdsThroughout(constraint));
  return [
    {
      look: LOOK.forbidden,
      areas: lasting.map(({ a, b }) => clip(all, { a: a.map((entry) => -entry), b: -b })),
    },
    ...faces.map((face) => ({
      look: lookOfLimit(face.constraint),
      lines: [facet(face, neighboursOf(face, faces), far).slice(0, 3)],
    })),
    ...circles.map((norm) => ({
      look: lookOfLimit(norm),
      lines: [circle(norm.limit, centreOf(box))],
    })),
  ];
}

/** The faces that cut a face short: those that hold at the same steps and are not parallel to it. */
function neighboursOf(face, faces) {
  const { from, to, key } = face.constraint;
  return faces.filter(
    ({ a, constraint }) =>
      constraint.from === from &&
      constraint.to === to &&
      !isInConflict(key) &&
      Math.abs(dot(unit(a), unit(face.a))) < 1 - 1e-12,
  );
}

function drawPlane({ axes, isEqual }) {
  const scene = { ...sceneOn(axes), isEqual };
  const box = boxOf(scene).map((range) => padded(range, 0.057));
  const [x, y] = axes.map((axis, i) => ({ label: data.state.names[axis], range: box[i] }));
  return {
    x,
    y,
    isEqual,
    height: 520,
    hover: hoverOver(scene, FLAT),
    layers: [
      ...limitLayers(scene, box),
      ...tubeLayers(scene, FLAT),
      { look: LOOK.rib, lines: scene.markedBounds.map((bound) => ellipse(bound)) },
      { look: LOOK.edge, lines: scene.marked.map((section) => ellipse(section)) },
      { look: LOOK.mean, lines: hasPolicy ? [scene.path] : [] },
      ...landmarkLayers(scene, FLAT),
    ],
  };
}

/** The first two positions or states. Positions are turned if the path is a tall thin strip. */
function firstAxes() {
  const axes = (data.positions ?? [0, 1]).slice(0, 2);
  const [across, up] = spansOf(boxOf(sceneOn(axes)));
  return data.positions && up > 3 * across ? axes.reverse() : axes;
}

function showPlane() {
  if (data.state.names.length < 2) {
    return;
  }
  const settings = { axes: firstAxes(), isEqual: true };
  const redraw = () => figure.redraw();
  const controls = element(
    'div',
    { className: 'controls' },
    ...pickers(['Across', 'Up'], data.state.names, settings.axes, redraw),
    setting('Equal axes', settings, 'isEqual', { type: 'checkbox' }, redraw),
  );
  const parent = section('path', hasPolicy ? 'Path' : 'Start, target and limits', controls);
  const figure = new Figure(parent, 'plane', () => drawPlane(settings));
  parent.append(
    note(
      'Ellipses are at 3σ, and hold 98.9% of a Gaussian. A face that also involves other states is not drawn.',
    ),
  );
}
