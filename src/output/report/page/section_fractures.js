// The fractures: where they lie, the blocks that they cut, and their fields.

const JOINT_STATES = [
  {label: 'Bonded', colour: '#26865a'}, {label: 'Stuck', colour: '#8793a0'}, {label: 'Sliding', colour: '#e08a1c'},
  {label: 'Open', colour: '#b0203c'},
];
/** Local safety factors above this are drawn alike. */
const GREATEST_LOCAL_FACTOR = 4;

/**
 * @param {Scene} scene
 * @param {Mesh} traces
 * @param {(cell: number) => ?Rgb} colourOf Null for a piece that is absent.
 */
function markTraces(scene, traces, colourOf) {
  const width = traces.cells.length > 3000 ? 1.6 : 3;
  /** @type {Map<string, number[][][]>} */
  const byColour = new Map();
  for (const cell of traces.cells) {
    const rgb = colourOf(cell);
    if (!rgb) continue;
    if (!byColour.has(cssOf(rgb))) byColour.set(cssOf(rgb), []);
    byColour.get(cssOf(rgb))?.push(traces.pointsOf(cell).map(scene.camera.project));
  }
  scene.strokePlaced([...byColour.values()].flat(), {colour: '#6b7683', width: width + 0.8});
  for (const [colour, segments] of byColour) scene.strokePlaced(segments, {colour, width});
}

/**
 * The edges of the model's box, which give the fractures of a 3D model their place.
 * @param {Scene} scene
 */
function markBox(scene) {
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map(
      (index) => scene.view.bounds.map(({low, high}, axis) => index >> axis & 1 ? high : low));
  const steps = 40;
  const stretches = corners.flatMap((from, index) => [1, 2, 4].filter((bit) => !(index & bit)).flatMap(
      (bit) => Array.from({length: steps}, (_, step) => [step, step + 1].map(
          (end) => between(from, corners[index | bit], end / steps)))));
  scene.strokeSegments(stretches, {colour: '#8793a0', width: 0.7});
}

/**
 * @param {Scene} scene
 * @param {(cell: number) => ?Rgb} colourOf By cell of the fractures' mesh.
 * @param {?(Mesh | View)} fractures
 */
function drawFractures(scene, colourOf, fractures = scene.results.fractures) {
  if (fractures instanceof Mesh) {
    scene.fillCells(() => [238, 236, 230]);
    scene.strokeOutline();
    markTraces(scene, fractures, colourOf);
  } else {
    scene.fillCells(colourOf);
    markBox(scene);
  }
}

/**
 * How a field of the fractures is coloured at a time.
 * @param {Field} field
 * @param {Float64Array} values
 * @returns {{colourOf: (value: number) => Rgb, textOf: (value: number) => string, key: Element}}
 */
function fractureColours(field, values) {
  if (field.name === 'state') {
    const stateOf = (/** @type {number} */ value) => JOINT_STATES[Math.round(value)];
    return {colourOf: (value) => rgbOf(stateOf(value).colour), textOf: (value) => stateOf(value).label,
            key: legend(JOINT_STATES)};
  }
  const {low, high} = rangeOf([values]);
  const most = field.name === 'local_safety' ? GREATEST_LOCAL_FACTOR : Infinity;
  const scale = new ColourScale(field, low <= high ? {low: Math.min(low, most - 1), high: Math.min(high, most)} :
      {low: 0, high: 1});
  // The least safe must stand out.
  if (most < Infinity) scale.colours.reverse();
  const last = scale.colours.length - 1;
  return {colourOf: (value) => scale.colours[Math.min(Math.max(Math.floor(scale.bandOf(value) + 0.003), 0), last)],
          textOf: (value) => textIn(value, scale.unit), key: scale.bar()};
}

class FractureFigure {
  /**
   * @param {Results} results
   * @param {Field} field
   * @param {Frame} frame
   */
  constructor(results, field, frame) {
    this.field = field;
    this.frame = frame;
    this.title = html('div', {class: 'figure-title'});
    this.key = html('div');
    this.scene = new Scene(results, FULL_WIDTH, (scene) => this.draw(scene));
    const controls = html('div', {class: 'controls'}, chooser('Field', results.fractureFields, field, (chosen) => {
      this.field = chosen;
      this.scene.draw();
    }));
    this.element = html('figure', {class: 'scene fracture'},
        html('div', {class: 'heading-row'}, this.title, controls), this.scene.element, this.key);
    this.show(frame);
  }

  /** @param {Frame} frame */
  show(frame) {
    const {fractures, shapes, views} = this.scene.results;
    this.frame = frame;
    this.scene.show(fractures instanceof View ? fractures : shapes.viewIn(views[0], frame, false));
  }

  /** @param {Scene} scene */
  draw(scene) {
    const {results} = scene;
    const {fractures} = results.shapes.of(this.frame);
    const mesh = fractures instanceof View ? fractures.area : fractures;
    if (!mesh || !this.frame.fractures) return;
    const values = this.field.valuesIn(this.frame.fractures);
    const {colourOf, textOf, key} = fractureColours(this.field, values);
    const valueOf = (/** @type {number} */ cell) => values[mesh.flags[cell]] ?? NaN;
    drawFractures(scene, (cell) => Number.isNaN(valueOf(cell)) ? null : colourOf(valueOf(cell)), fractures);
    scene.describe = (point) => {
      const value = valueOf(scene.view.isFlat ? traceAt(scene, mesh, point) :
          scene.raster.cells[scene.raster.pixelAt(point)]);
      return Number.isNaN(value) ? '' : textOf(value);
    };
    const {low, high} = rangeOf([values]);
    this.title.textContent = `${this.field.label} of the fractures: ${results.frameText(this.frame)}`;
    this.key.replaceChildren(key, html('figcaption', {}, sentences(
        this.field.name !== 'state' && low <= high && `From ${textOf(low)} to ${textOf(high)}.`,
        mesh.spacing > 0 && `Each colour is a mean over about ${numberText(mesh.spacing, 2)} m.`)));
  }
}

/**
 * The trace within a few pixels of a point of the drawing, or -1.
 * @param {Scene} scene
 * @param {Mesh} traces
 * @param {number[]} point
 */
function traceAt(scene, traces, point) {
  let nearest = {cell: -1, gap: 6};
  for (const cell of traces.cells) {
    const [from, to] = traces.pointsOf(cell).map((corner) => scene.camera.project(corner).slice(0, 2));
    const along = (point[0] - from[0]) * (to[0] - from[0]) + (point[1] - from[1]) * (to[1] - from[1]);
    const gap = distance(between(from, to, Math.min(Math.max(along / (distance(from, to) ** 2 || 1), 0), 1)), point);
    if (gap < nearest.gap) nearest = {cell, gap};
  }
  return nearest.cell;
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function blockFigures(results) {
  const count = results.data.summary.cover.blocks;
  /** @type {ModelFigure} */
  const blocks = {
    title: countText(count, 'block'),
    draw: (scene) => {
      // Numbers of neighbours often differ by a constant, which a plain cycle of colours would repeat.
      scene.fillCells((cell) => rgbOf(colourAt(RANK_COLOURS, Math.floor(scene.view.area.blocks[cell] * 4.944))));
      scene.strokeOutline();
    },
    entries: () => [],
    remark: () => count > 1 ? 'Colours only tell the blocks apart.' : 'No fracture cuts a piece off.',
  };
  const last = results.data.frames.at(-1);
  const {fractures, views} = last ? results.shapes.of(last) : results;
  if (!(fractures instanceof View)) return [modelFigure(results, blocks, views[0], FULL_WIDTH)];
  /** @type {ModelFigure} */
  const sheets = {
    title: 'Fractures',
    draw: (scene) => drawFractures(scene, (cell) => rgbOf(colourAt(GROUND_COLOURS, fractures.area.regions[cell]))),
    entries: () => [],
  };
  return [html('div', {class: 'pair'}, modelFigure(results, blocks, views[0], HALF_WIDTH),
               modelFigure(results, sheets, fractures, HALF_WIDTH))];
}

/** @param {Results} results */
function fracturePressureCard(results) {
  const field = results.fractureFields.find(({name}) => name === 'pore_pressure');
  if (!field) return null;
  const peaks = results.data.frames.map(
      (frame) => ({frame, value: frame.fractures ? rangeOf([field.valuesIn(frame.fractures)]).high : 0}));
  const {frame, value} = peaks.reduce((best, peak) => peak.value > best.value ? peak : best);
  return value > 0 && card('Highest pressure in a fracture', quantityText(value, field), results.frameText(frame));
}

/** @param {Results} results */
function fractureTable({model, data: {summary}, dimension}) {
  const fractures = (model.fractures ?? []).slice(0, 40);
  /** @type {any[]} */
  const assessed = summary.stages.filter(
      (/** @type {any} */ stage, /** @type {number} */ index) => stage.fracture_safety &&
          ['steady', 'transient', 'crack_growth'].includes(model.stages[index].type));
  const hasMechanics = model.physics.includes('mechanics');
  return table(fractures, [
    {title: 'Fracture', cell: ({name}) => name},
    {title: 'Joint', cell: ({joint}) => joint},
    {title: dimension === 2 ? 'Length (m)' : 'Area (m²)', isNumber: true,
     cell: ({name}) => numberText(summary.cover.fracture_area[name], 4)},
    quantityColumn('Aperture', {name: 'aperture', unit: 'm'}, fractures, ({aperture}) => aperture || NaN),
    ...hasMechanics ? [
      quantityColumn('Cohesion', {name: 'cohesion', unit: 'Pa'}, fractures, ({cohesion}) => cohesion),
      quantityColumn('Friction', {name: 'friction', unit: 'degree'}, fractures, ({friction}) => friction),
    ] : [],
    ...assessed.slice(-4).map((stage) => ({
      title: `Safety after ${stage.name}`, isNumber: true,
      cell: (/** @type {Fracture} */ {name}) => numberText(stage.fracture_safety[name]),
    })),
  ]);
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function permeabilityTables({data: {summary}}) {
  return summary.stages.flatMap((/** @type {{name: string, permeability?: number[][]}} */ {name, permeability}) => {
    if (!permeability) return [];
    const magnitude = magnitudeOf(rangeOf(permeability));
    return [html('h3', {}, `Equivalent permeability (m²): stage ${name}`), table(permeability, [
      {title: 'Flux along', cell: (_, row) => 'xyz'[row]},
      ...permeability.map((_, column) => ({
        title: `Gradient along ${'xyz'[column]}`, isNumber: true,
        cell: (/** @type {number[]} */ row) => cellText(row[column], {symbol: '', size: 1}, magnitude),
      })),
    ])];
  });
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function fractureSection(results) {
  const {data: {frames, fractures}, model, fractureFields} = results;
  if (!results.fractures) return permeabilityTables(results);
  const wanted = ['concentration', 'temperature', model.physics.includes('flow') && 'pore_pressure',
                  model.fractures?.some(({grows}) => grows) && 'opening', 'state', 'slip', 'flow', 'aperture'];
  const leading = wanted.flatMap((name) => fractureFields.filter((field) => field.name === name)).slice(0, 2);
  const figures = frames.length === 0 ? [] :
      leading.map((field) => new FractureFigure(results, field, frames[frames.length - 1]));
  const show = (/** @type {Frame} */ frame) => {
    for (const figure of figures) figure.show(frame);
  };
  const count = model.fractures?.length ?? 0;
  return [
    ...blockFigures(results),
    fractureTable(results),
    count > 40 && note(`These are 40 of the ${count} fractures; summary.json has them all.`),
    frames.length > 0 && model.physics.includes('mechanics') &&
        note('A fracture’s safety is its shear strength over the shear force on it, both summed along it.'),
    ...permeabilityTables(results),
    frames.length > 1 && timeControls(results, show),
    ...figures.map(({element}) => element),
    !fractures?.isComplete && note('The fractures are too many to draw, and the smallest are left out.'),
  ];
}
