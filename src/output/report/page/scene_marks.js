// What is marked on a figure of the model: axes, probes, conditions, the cover and arrows.

/** @param {Scene} scene */
function sceneAxes({camera: {box, ranges}, view}) {
  const room = [(box.right - box.left) / 75, (box.bottom - box.top) / 45];
  const [x, y] = view.axes.map(
      (axis, index) => spanAxis('xyz'[axis], {symbol: 'm', size: 1}, ranges[index], Math.max(room[index], 1.5)));
  return axesAround(box, x, y, false);
}

/**
 * The directions of the axes.
 * @param {Scene} scene
 */
function sceneTriad({camera: {directions: [right, up], height}}) {
  const [x, y] = [34, height - 34];
  return svg('g', {'text-anchor': 'middle'}, ...[...'xyz'].flatMap((name, axis) => [
    svg('path', {class: 'frame', d: `M${x} ${y}l${20 * right[axis]} ${-20 * up[axis]}`}),
    svg('text', {x: x + 28 * right[axis], y: y + 4 - 28 * up[axis]}, name),
  ]));
}

/**
 * Names the probes and point sources where there is room. Those behind a surface are hollow, and a section has only
 * those near it.
 * @param {Scene} scene
 */
function markProbes({results: {model}, view, camera, raster, overlay, width}) {
  const isNear = (/** @type {number[]} */ point) =>
    !view.isFlat || Math.abs(point[view.normalAxis] - view.position) <= model.cellSize / 2;
  const sources = model.sources.flatMap(({at, well = []}) => [
    ...at ? [{name: 'source', at, to: null}] : [],
    ...well.slice(1).map((to, index) => ({name: index === 0 ? 'well' : '', at: well[index], to})),
  ]);
  const {left: x0, right: x1, top: y0, bottom: y1} = camera.box;
  // An inner SVG clips the lines that run past the model.
  const marks = overlay.appendChild(
      svg('svg', {x: x0, y: y0, width: x1 - x0, height: y1 - y0, viewBox: `${x0} ${y0} ${x1 - x0} ${y1 - y0}`}));
  /** @type {Rectangle[]} */
  const labels = [];
  for (const {name, at, to} of [...model.probes, ...sources]) {
    if (!isNear(at) || !isNear(to ?? at)) continue;
    const [start, end] = [at, to ?? at].map(camera.project);
    const [x, y] = to ? between(start, end, 0.7) : start;
    const style = {'stroke': INK_COLOUR, 'stroke-width': 1.3};
    const line = `M${start[0]} ${start[1]}L${end[0]} ${end[1]}`;
    marks.append(to ? svg('path', {...style, 'd': line, 'stroke-dasharray': '5 3'}) :
        svg('circle', {...style, cx: x, cy: y, r: 3.2, fill: raster.isVisible(start) ? INK_COLOUR : '#fff'}));
    const length = 6.5 * name.length;
    const free = [[x + 7, y - 6], [x - 7 - length, y - 6], [x + 7, y + 14]]
        .map(([left, bottom]) => ({left, right: left + length, top: bottom - 12, bottom}))
        .find((box) => box.left > 0 && box.right < width && !labels.some((other) => overlaps(box, other)));
    if (!free) continue;
    labels.push(free);
    overlay.append(svg('text', {class: 'tag', x: free.left, y: free.bottom}, name));
  }
}

/**
 * @param {Rectangle} a
 * @param {Rectangle} b
 */
function overlaps(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/**
 * A coloured line for each condition, side by side outside the outline.
 * @param {Scene} scene
 */
function markConditions(scene) {
  const {outline} = scene.view;
  scene.results.model.conditions.forEach((_, condition) => {
    const segments = outline.cells.filter((cell) => outline.conditionsOn(cell).includes(condition)).map((cell) => {
      const [from, to] = outline.pointsOf(cell).map(scene.camera.project);
      const lane = Math.min(outline.conditionsOn(cell).indexOf(condition), 3);
      const shift = (3.5 + 3.8 * lane) / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1);
      return [from, to].map(([x, y]) => [x - shift * (to[1] - from[1]), y + shift * (to[0] - from[0])]);
    });
    scene.strokePlaced(segments, {colour: colourAt(LINE_COLOURS, condition), width: 2.6});
  });
}

/**
 * @param {Model} model
 * @param {number} stage
 * @param {number} region
 */
function isStanding({stages}, stage, region) {
  return stages[stage].hasRegion?.[region] ?? true;
}

/**
 * @param {Scene} scene
 * @param {number[][]} corners Of a 2D model.
 * @param {Pen} pen
 */
function markPolyline(scene, corners, pen) {
  const placed = corners.map(([x, y]) => scene.camera.project([x, y, 0]));
  const segments = placed.slice(1).map((end, index) => [placed[index], end]);
  scene.strokePlaced(segments, {colour: '#fff', width: pen.width + 1.6});
  scene.strokePlaced(segments, pen);
}

/**
 * @param {Scene} scene
 * @param {number} [stage] Without one, all that are ever placed.
 * @returns {LegendEntry[]} For what was drawn.
 */
function markBars(scene, stage) {
  const {bars = [], stages} = scene.results.model;
  const colour = '#5b2a86';
  const standing = bars.filter((_, bar) => stage === undefined || stages[stage].hasBar?.[bar]);
  for (const {polyline, bonded} of standing) markPolyline(scene, polyline, {colour, width: bonded ? 2 : 1.1});
  return standing.length > 0 ? [{label: 'Reinforcement', colour, style: 'line'}] : [];
}

/**
 * Whether the drawing is fine enough to show the cells of the cover.
 * @param {Scene} scene
 */
function showsCells({view, results}) {
  return view.area.spacing < results.model.cellSize / 3;
}

/** @param {Scene} scene */
function markCells(scene) {
  const {area, normals, isFlat} = scene.view;
  const facing = area.cells.filter((cell) => isFlat || dot(normals[cell], scene.camera.directions[2]) > 0);
  const edges = facing.flatMap((cell) => {
    const points = area.pointsOf(cell);
    const onCell = [0, 1, 2].filter((edge) => area.flags[cell] >> edge & 1);
    return onCell.map((edge) => [points[edge], points[(edge + 1) % 3]]);
  });
  scene.strokeSegments(edges, {colour: '#4a5561', width: 0.3});
}

/**
 * The part of a vector field that lies in a flat view.
 * @param {Scene} scene
 * @param {Float64Array[]} components By axis.
 * @param {number} longest The size that gets the longest arrow.
 */
function markArrows(scene, components, longest) {
  const spacing = 26;
  const {box, stretch} = scene.camera;
  const strokes = [];
  for (let x = box.left + spacing; x < box.right; x += spacing) {
    for (let y = box.top + spacing; y < box.bottom; y += spacing) {
      const [right, up] = scene.view.axes.map((axis) => scene.raster.valueAt([x, y], components[axis]));
      const length = spacing * Math.sqrt(Math.hypot(right, up) / longest);
      if (!(length > 4)) continue;
      const angle = Math.atan2(-up * stretch[1], right * stretch[0]);
      /** @type {(from: number[], turn: number, by: number) => number[]} */
      const step = (from, turn, by) => [from[0] + by * Math.cos(angle + turn), from[1] + by * Math.sin(angle + turn)];
      const tip = step([x, y], 0, length / 2);
      strokes.push([tip, step(tip, 0, -length)], [tip, step(tip, 0.45, -4)], [tip, step(tip, -0.45, -4)]);
    }
  }
  scene.strokePlaced(strokes, {colour: '#ffffffb0', width: 2});
  scene.strokePlaced(strokes, {colour: '#39434f', width: 0.8});
}
