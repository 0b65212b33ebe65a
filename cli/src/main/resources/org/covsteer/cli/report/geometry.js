// Points are arrays of coordinates, and matrices are arrays of rows.

/** Ellipses and bands reach this many standard deviations. */
const SIGMAS = 3;

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const plus = (a, b, weight = 1) => a.map((entry, i) => entry + weight * b[i]);
const times = (matrix, vector) => matrix.map((row) => dot(row, vector));
const unit = (a) => a.map((entry) => entry / Math.hypot(...a));
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** A box is a range for each axis. */
const centreOf = (box) => box.map(([low, high]) => (low + high) / 2);
const spansOf = (box) => box.map(([low, high]) => high - low);

/** The integers from `from` to `to`, both included. */
function sequence(from, to) {
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i);
}

/** About `most` evenly spaced items, with the first and the last. */
function thin(items, most) {
  const stride = Math.ceil((items.length - 1) / most) || 1;
  return items.filter((_, i) => i % stride === 0 || i === items.length - 1);
}

/** [least, greatest] of the finite values, or [0, 0] if there is none. */
function extent(values) {
  const finite = values.filter(Number.isFinite);
  return finite.length === 0
    ? [0, 0]
    : [finite.reduce((a, b) => Math.min(a, b)), finite.reduce((a, b) => Math.max(a, b))];
}

/** A range that has grown at both ends by a share of its span. It is never empty. */
function padded([low, high], share) {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-12 * size ? share * (high - low) : 0.11 * size || 1.1;
  return [low - margin, high + margin];
}

/** A range about the same centre, of at least this span. */
function widened([low, high], span) {
  const margin = Math.max(0, span - (high - low)) / 2;
  return [low - margin, high + margin];
}

/** A range that takes in those limits which are near enough not to flatten the data. */
function reaching([low, high], limits, spans = 0.8) {
  const reach = spans * (high - low) || Infinity;
  return extent([
    low,
    high,
    ...limits.filter((limit) => limit >= low - reach && limit <= high + reach),
  ]);
}

function overlaps(values, [low, high]) {
  return values.some((value) => value >= low) && values.some((value) => value <= high);
}

/** Lower triangular L with L L' = covariance, which may be singular. */
function cholesky(covariance) {
  const factor = covariance.map((row) => row.map(() => 0));
  covariance.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      factor[i][j] = factor[j][j] > 0 ? (row[j] - dot(factor[i], factor[j])) / factor[j][j] : 0;
    }
    const rest = row[i] - dot(factor[i], factor[i]);
    factor[i][i] = rest > 1e-9 * row[i] ? Math.sqrt(rest) : 0;
  });
  return factor;
}

/** The closed curve centre + u cos t + v sin t. */
function loop(centre, u, v, segments = 72) {
  return sequence(0, segments).map((i) => {
    const angle = (2 * Math.PI * i) / segments;
    return plus(plus(centre, u, Math.cos(angle)), v, Math.sin(angle));
  });
}

/** A circle about the origin. Its points crowd towards `near`, where a small view may lie. */
function circle(radius, [x, y]) {
  return sequence(-360, 360).map((i) => {
    const angle = Math.atan2(y, x) + Math.PI * (i / 360) ** 3;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
}

/** The 3σ ellipse of a distribution in the plane. */
function ellipse({ mean, covariance }, segments) {
  const factor = cholesky(covariance);
  return loop(mean, times(factor, [SIGMAS, 0]), times(factor, [0, SIGMAS]), segments);
}

/** Two unit vectors at right angles to each other and to a direction in space. */
function across(direction) {
  const normal = Math.hypot(...direction) > 0 ? unit(direction) : [0, 0, 1];
  const u = unit(cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  return [u, cross(normal, u)];
}

/** The curve along which a 3σ ellipsoid touches the tube that it sweeps out in a direction. */
function ring({ mean, covariance }, direction) {
  const factor = cholesky(covariance);
  // With x = mean + 3 L w and ‖w‖ = 1, it is where w ⟂ L⁻¹ direction.
  const whitened = [0, 0, 0];
  factor.forEach((row, i) => {
    whitened[i] = row[i] > 0 ? (direction[i] - dot(row, whitened)) / row[i] : 0;
  });
  const [u, v] = across(whitened).map((w) => times(factor, w).map((entry) => SIGMAS * entry));
  return loop(mean, u, v, 36);
}

/** The convex hull of points in the plane, anticlockwise. */
function hull(points) {
  const turn = (o, a, b) => (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
  const chain = (ordered) => {
    const kept = [];
    for (const point of ordered) {
      while (kept.length > 1 && turn(kept.at(-2), kept.at(-1), point) <= 0) {
        kept.pop();
      }
      kept.push(point);
    }
    return kept.slice(0, -1);
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...chain(sorted), ...chain(sorted.reverse())];
}

function areaOf(polygon) {
  const wedge = ([x, y], [nextX, nextY]) => (x * nextY - y * nextX) / 2;
  return polygon.reduce(
    (sum, point, i) => sum + wedge(point, polygon[(i + 1) % polygon.length]),
    0,
  );
}

/** Polygons whose union is what the 3σ ellipses of successive distributions sweep out. */
function sweep(distributions) {
  const outlines = distributions.map((distribution) => ellipse(distribution, 36));
  return outlines.slice(1).map((outline, i) => hull([...outlines[i], ...outline]));
}

/** The part of a convex polygon, or of a segment, where a'x ≤ b. */
function clip(polygon, { a, b }) {
  return polygon.flatMap((point, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const [here, there] = [dot(a, point) - b, dot(a, next) - b];
    const kept = here <= 0 ? [point] : [];
    return here * there < 0
      ? [...kept, plus(point, plus(next, point, -1), here / (here - there))]
      : kept;
  });
}

/** What lies in a box, and inside the other faces, of a face's line (in 2D) or plane (in 3D). */
function facet(face, others, box) {
  const centre = centreOf(box);
  const spans = spansOf(box);
  // In units of the box's spans, so that axes of very different size keep their accuracy.
  const normal = face.a.map((entry, i) => entry * spans[i]);
  const foot = normal.map(
    (entry) => (entry * (face.b - dot(face.a, centre))) / dot(normal, normal),
  );
  const outline =
    box.length === 2
      ? [-1, 1].map((side) => plus(foot, unit([-normal[1], normal[0]]), side))
      : loop(foot, ...across(normal).map((u) => plus(u, u)), 4).slice(1);
  const walls = box.flatMap(([low, high], i) => [
    { a: box.map((_, j) => (i === j ? -1 : 0)), b: -low },
    { a: box.map((_, j) => (i === j ? 1 : 0)), b: high },
  ]);
  const placed = outline.map((point) => point.map((entry, i) => centre[i] + entry * spans[i]));
  return [...walls, ...others].reduce(clip, placed);
}
