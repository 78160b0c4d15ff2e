// Points and vectors, as arrays of their coordinates.

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function sum(a, b) {
  return a.map((value, axis) => value + b[axis]);
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function distance(a, b) {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
function dot(a, b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/**
 * @param {number[]} from
 * @param {number[]} to
 * @param {number} share
 */
function between(from, to, share) {
  return from.map((value, axis) => value + share * (to[axis] - value));
}

/**
 * The part of a polygon or a segment where a linear function is negative, and the points where it changes sign.
 * @param {number[][]} points
 * @param {number[]} values
 */
function negativePart(points, values) {
  const part = [];
  const crossings = [];
  for (let here = 0; here < points.length; ++here) {
    const next = (here + 1) % points.length;
    if (values[here] < 0) part.push(points[here]);
    if ((values[here] < 0) === (values[next] < 0) || (points.length === 2 && here === 1)) continue;
    const crossing = between(points[here], points[next], values[here] / (values[here] - values[next]));
    part.push(crossing);
    crossings.push(crossing);
  }
  return {part, crossings};
}
