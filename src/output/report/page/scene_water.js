// Water in a figure of the model: reservoirs and the water table.

const RESERVOIR_COLOUR = '#cfe6f7';

/**
 * The parts of a mesh's cells on which a reservoir acts, with the points where they meet its surface.
 * @param {Mesh} mesh
 * @param {number} up The axis.
 * @param {Level} reservoir
 */
function submergedParts(mesh, up, {condition, level}) {
  return mesh.cells.filter((cell) => mesh.conditionsOn(cell).includes(condition)).flatMap((cell) => {
    const points = mesh.pointsOf(cell);
    const {part, crossings} = negativePart(points, points.map((point) => point[up] - level));
    return part.length > 0 ? [{cell, part, crossings}] : [];
  });
}

/**
 * Behind the ground: the water over each wet face, or beside one that is steep. Returns whether there is any.
 * @param {Scene} scene
 * @param {Level} reservoir
 */
function drawFlatReservoir(scene, reservoir) {
  const {context, view, camera: {box, project}} = scene;
  const surface = Math.max(project([0, 1, 2].map(() => reservoir.level))[1], box.top);
  const parts = submergedParts(view.outline, view.axes[1], reservoir);
  const water = new Path2D();
  const surfaceLines = [];
  for (const {part} of parts) {
    const [from, to] = part.map(project);
    // With the outside on its right, a segment that faces up runs to the left.
    const facesUp = from[0] - to[0] > 0.05 * Math.abs(to[1] - from[1]);
    const aside = 17 * Math.sign(from[1] - to[1]);
    const far = [to, from].map(([x, y]) => facesUp ? [x, surface] : [x + aside, y]);
    water.moveTo(from[0], from[1]);
    for (const [x, y] of [to, ...far]) water.lineTo(x, y);
    water.closePath();
    if (facesUp) surfaceLines.push(far);
  }
  context.globalCompositeOperation = 'destination-over';
  if (surface > box.top) scene.strokePlaced(surfaceLines, {colour: '#3f8fd0', width: 1.2});
  context.fillStyle = RESERVOIR_COLOUR;
  context.fill(water);
  context.globalCompositeOperation = 'source-over';
  return parts.length > 0;
}

/**
 * A clear sheet over the drowned ground, and its shore. Returns whether there is any.
 * @param {Scene} scene
 * @param {Level} reservoir
 */
function drawTurnedReservoir(scene, reservoir) {
  const {context, view, camera, raster} = scene;
  const parts = submergedParts(view.area, 2, reservoir);
  const image = context.getImageData(0, 0, raster.columns, raster.rows);
  const {data} = image;
  const isCovered = new Uint8Array(raster.cells.length);
  const tint = [...rgbOf('#7dbcec'), 255];
  for (const {part} of parts.filter(({cell}) => view.normals[cell][2] > 0.01)) {
    const lifted = part.map(([x, y]) => camera.project([x, y, reservoir.level]));
    for (let corner = 2; corner < lifted.length; ++corner) {
      raster.scan([lifted[0], lifted[corner - 1], lifted[corner]], (pixel) => isCovered[pixel] = 1);
    }
  }
  for (let pixel = 0; pixel < isCovered.length; ++pixel) {
    if (!isCovered[pixel]) continue;
    for (let part = 0; part < 4; ++part) {
      const behind = raster.cells[pixel] < 0 ? 255 : data[4 * pixel + part];
      data[4 * pixel + part] = 0.62 * behind + 0.38 * tint[part];
    }
  }
  context.putImageData(image, 0, 0);
  const shore = parts.map(({crossings}) => crossings).filter((ends) => ends.length === 2);
  scene.strokeSegments(shore, {colour: '#3f8fd0', width: 1.2});
  return parts.length > 0;
}

/**
 * Where the pore pressure is zero. On the ground's own surface that is a seepage face, and is left out.
 * @param {Scene} scene
 * @param {Float64Array} pressure At the view's vertices.
 */
function waterTable({view: {area, isFlat, normals}, results: {model}}, pressure) {
  const range = rangeOf([pressure]);
  // A drained face has zero pressure only to within the solver's accuracy, which is no water table.
  const noise = 1e-3 * magnitudeOf(range);
  if (model.gravity === 0 || range.low > -10 * noise) return [];
  return area.cells.flatMap((cell) => {
    if (!model.regions[area.regions[cell]].hasPoreWater || (!isFlat && normals[cell][2] > 0.05)) return [];
    const values = area.verticesOf(cell).map((vertex) => pressure[vertex]);
    const isCrossed = Math.min(...values) < -noise && Math.max(...values) >= 0;
    return isCrossed ? [negativePart(area.pointsOf(cell), values).crossings] : [];
  });
}

/**
 * @param {Scene} scene
 * @param {Frame} frame
 * @returns {LegendEntry[]} For what was drawn.
 */
function drawWater(scene, frame) {
  const drawReservoir = scene.view.isFlat ? drawFlatReservoir : drawTurnedReservoir;
  const entries = frame.levels.filter((reservoir) => drawReservoir(scene, reservoir)).map(
      ({level}) => ({label: `Reservoir at ${numberText(level, 5)} m`, colour: RESERVOIR_COLOUR, style: 'area'}));
  const pressure = scene.results.fields.find(({name}) => name === 'pore_pressure');
  const segments = pressure && pressure.name in frame.fields ? waterTable(scene, scene.view.own(pressure.valuesIn(frame))) : [];
  scene.strokeSegments(segments, {colour: '#fff', width: 3.2});
  scene.strokeSegments(segments, {colour: WATER_COLOUR, width: 1.7});
  return segments.length > 0 ? [...entries, {label: 'Water table', colour: WATER_COLOUR, style: 'line'}] : entries;
}
