// Parallel projections of a view into a drawing.

/**
 * @typedef {object} Camera
 * @property {(point: number[]) => number[]} project To the right, down, and towards the viewer, in the drawing's units.
 * @property {number[][]} directions Right, up and towards the viewer, in the model.
 * @property {number} height Of the drawing.
 * @property {Rectangle} box Within its axes.
 * @property {Interval[]} ranges Of a flat view's two axes.
 * @property {number[]} stretch How much each of them is exaggerated.
 */

/**
 * At true scale, unless the model is so slender that it would be a line.
 * @param {View} view
 * @param {number} width
 * @param {number[][]} alsoShown Points.
 * @returns {Camera}
 */
function flatCamera(view, width, alsoShown) {
  const [margin, leastSize, tallest] = [18, 50, Math.min(0.6 * width, 340)];
  const spans = view.axes.map(
      (axis) => rangeOf([Object.values(view.bounds[axis]), alsoShown.map((point) => point[axis])]));
  const lengths = spans.map(({low, high}) => high - low);
  const scale = Math.min((width - 90 - 2 * margin) / lengths[0], tallest / lengths[1]);
  const stretch = lengths.map((length) => length * scale < leastSize / 2 ? roundStep(leastSize / (length * scale)) : 1);
  const scales = stretch.map((factor) => factor * scale);
  const [across, upright] = lengths.map((length, index) => length * scales[index] + 2 * margin);
  const left = 72 + (width - 90 - across) / 2;
  const box = {left, right: left + across, top: 6, bottom: 6 + upright};
  const ranges = spans.map(
      ({low, high}, index) => ({low: low - margin / scales[index], high: high + margin / scales[index]}));
  const [right, up] = view.axes;
  return {
    project: (point) => [
      box.left + (point[right] - ranges[0].low) * scales[0], box.bottom - (point[up] - ranges[1].low) * scales[1], 0],
    directions: [right, up, view.normalAxis].map((axis) => [0, 1, 2].map((other) => Number(other === axis))),
    height: Math.ceil(box.bottom + 38), box, ranges, stretch,
  };
}

/** @typedef {{azimuth: number, elevation: number}} Bearing In radians. At 0 and 0 the viewer looks along y. */

/**
 * Fills the drawing with the view, from any side.
 * @param {View} view
 * @param {number} width
 * @param {Bearing} bearing
 * @returns {Camera}
 */
function turnedCamera(view, width, {azimuth, elevation}) {
  const height = Math.round(width > HALF_WIDTH ? 0.48 * width : 0.72 * width);
  const [sine, cosine, rise, run] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation)];
  const directions = [[cosine, sine, 0], [-sine * rise, cosine * rise, run], [sine * run, -cosine * run, rise]];
  const corners = [0, 1, 2, 3, 4, 5, 6, 7];
  const [xs, ys, zs] = !view.isWindow ? view.area.coordinates :
      view.bounds.map(({low, high}, axis) => Float64Array.from(corners, (corner) => corner >> axis & 1 ? high : low));
  const spans = directions.map(([x, y, z]) => rangeOf([xs.map((_, at) => x * xs[at] + y * ys[at] + z * zs[at])]));
  const scale = Math.min((width - 70) / (spans[0].high - spans[0].low), (height - 36) / (spans[1].high - spans[1].low));
  const middles = spans.map(({low, high}) => (low + high) / 2);
  return {
    project: (point) => {
      const [right, up, near] = directions.map((direction, index) => scale * (dot(direction, point) - middles[index]));
      return [width / 2 + right, height / 2 - up, near];
    },
    directions, height, box: {left: 0, right: width, top: 0, bottom: height}, ranges: [], stretch: [1, 1],
  };
}

/**
 * Along x and y: the mean of the normals that face up, which points down the slope.
 * @param {View} view
 */
function slopeOf({normals}) {
  const upward = normals.filter((normal) => normal[2] > 0.1);
  return [0, 1].map((axis) => upward.reduce((mean, normal) => mean + normal[axis] / upward.length, 0));
}

/**
 * From the corner that the ground slopes towards.
 * @param {View} view
 * @returns {Bearing}
 */
function firstBearing(view) {
  const facing = slopeOf(view);
  const turn = facing[0] < -0.01 ? -0.7 : 0.7;
  return {azimuth: facing[1] > 0.01 ? Math.PI - turn : turn, elevation: 0.48};
}
