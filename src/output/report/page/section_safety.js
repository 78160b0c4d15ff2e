// How near the ground is to failing: safety factors, mechanisms, slip surfaces, yield and reinforcement.

/** @type {Record<string, string>} */
const METHOD_LABELS = {
  'bishop': 'Bishop', 'janbu': 'Janbu', 'spencer': 'Spencer', 'morgenstern_price': 'Morgenstern–Price',
};
const REDUCTION_LABEL = 'Strength reduction';
const FACTOR = {name: 'safety_factor', unit: '1'};
const SLIP_COLOUR = '#0a7a3d';

/**
 * @typedef {object} Finding The least factor of a stage by one method.
 * @property {number} stage
 * @property {string} method
 * @property {number} factor
 * @property {number} time
 * @property {number} [volume]
 * @property {number} [depth]
 */

/**
 * @param {Results} results
 * @returns {Finding[]}
 */
function safetyFindings({data: {summary}, model}) {
  return summary.stages.flatMap((/** @type {any} */ {reduction, mechanism, slices}, /** @type {number} */ stage) => [
    ...reduction ? [{stage, method: REDUCTION_LABEL, ...reduction, ...mechanism}] : [],
    ...slices ? [{stage, method: METHOD_LABELS[model.stages[stage].method ?? ''], ...slices}] : [],
  ]);
}

/** @param {number} factor */
function factorText(factor) {
  return factor.toFixed(2);
}

/** @param {Results} results */
function safetyCard(results) {
  const findings = safetyFindings(results);
  const [least] = findings.sort((a, b) => a.factor - b.factor);
  return least && card(findings.length > 1 || least.time > 0 ? 'Least safety factor' : 'Safety factor',
                       factorText(least.factor), `${least.method}, ${results.frameText(least)}`);
}

/** @param {Results} results */
function findingTable(results) {
  const {stages} = results.model;
  return table(safetyFindings(results), [
    {title: 'Stage', cell: ({stage}) => stages[stage].name},
    {title: 'Method', cell: ({method}) => method},
    {title: 'Least factor', isNumber: true, cell: ({factor}) => factorText(factor)},
    {title: 'When', cell: ({time}) => results.duration > 0 ? results.timeText(time) : '–'},
    {title: `Sliding (m³${results.perThickness})`, isNumber: true, cell: ({volume}) => numberText(volume)},
    {title: 'Depth (m)', isNumber: true, cell: ({depth}) => numberText(depth)},
  ]);
}

/**
 * A stage with both methods has the slices in a column of their own.
 * @param {Results} results
 * @returns {Curve[]}
 */
function factorCurves(results) {
  const {stages} = results.model;
  /** @type {Map<string, Map<number, number>>} */
  const byMethod = new Map();
  for (const {name, trace} of results.histories('figure').filter(({owner}) => !owner)) {
    trace.stages.forEach((stage, at) => {
      const isReduction = name === FACTOR.name && results.data.summary.stages[stage].reduction;
      const method = isReduction ? REDUCTION_LABEL : METHOD_LABELS[stages[stage].method ?? ''] ?? REDUCTION_LABEL;
      byMethod.set(method, (byMethod.get(method) ?? new Map()).set(trace.times[at], trace.values[at]));
    });
  }
  return [...byMethod].flatMap(([label, factors], index) => {
    const xs = [...factors.keys()].sort((a, b) => a - b);
    return [{label, ...penAt(index), xs, ys: xs.map((time) => factors.get(time) ?? NaN)}];
  });
}

/**
 * Where no time passes: a row for each region or bar, and a column for each of the last stages that were solved.
 * @param {Results} results
 * @param {Recording[]} histories
 */
function stageFigureTable({model: {stages}}, histories) {
  const solved = distinct(histories.flatMap(({trace}) => trace.stages)).filter((at) => stages[at].type === 'steady');
  return solved.length > 0 && table(histories, [
    {title: 'Of', cell: ({owner}) => owner},
    ...solved.slice(-8).map((stage) => quantityColumn(
        stages[stage].name, histories[0], histories, ({trace}) => trace.values[trace.stages.lastIndexOf(stage)])),
  ]);
}

/**
 * @param {TimeCharts} charts
 * @param {string} name Of a figure that regions or bars have.
 * @param {string} title
 * @returns {Child[]}
 */
function ownedFigures(charts, name, title) {
  const {results} = charts;
  const histories = results.histories('figure').filter((history) => history.name === name);
  if (histories.length === 0) return [];
  if (!charts.hasSteps) {
    const figures = stageFigureTable(results, histories);
    return figures ? [html('h3', {}, title), figures] : [];
  }
  const curves = histories.map((history, index) => ({label: history.owner, ...penAt(index), ...pointsOf(history.trace)}));
  return [charts.chart(title, histories[0], curves, {height: 180, fromZero: true})];
}

/**
 * @param {Results} results
 * @param {Frame} shown With the movement as its fields.
 */
function mechanismFigure(results, shown) {
  const {reduction, mechanism, surface, slices, collapse} = results.data.summary.stages[shown.stage];
  const parts = [...'xyz'].slice(0, results.dimension).map((axis) => new Field({name: `m${axis}`, unit: '1'}));
  const speed = new Field({name: 'relative_movement', unit: '1'}, parts);
  const scale = new ColourScale(speed, {low: 0, high: 1});
  const method = METHOD_LABELS[results.model.stages[shown.stage].method ?? ''];
  /** @type {LegendEntry[]} */
  let entries = [];
  const draw = (/** @type {Scene} */ scene) => {
    const {view, raster, context} = scene;
    const values = view.own(speed.valuesIn(shown));
    if (mechanism) {
      context.putImageData(raster.paintField(values, scale), 0, 0);
      if (view.isFlat) markArrows(scene, parts.map((part) => view.own(part.valuesIn(shown))), 1);
    } else {
      scene.fillCells((cell) => isStanding(results.model, shown.stage, view.area.regions[cell]) ?
          rgbOf(colourAt(GROUND_COLOURS, view.area.regions[cell])) : [255, 255, 255]);
    }
    entries = [...drawWater(scene, shown), ...markBars(scene, shown.stage)];
    scene.strokeOutline();
    if (!surface) return;
    markPolyline(scene, surface.polyline, {colour: SLIP_COLOUR, width: 2.4});
    const when = slices.time === shown.time ? '' : `, ${results.timeText(slices.time)}`;
    entries.push({label: `${method}: ${factorText(slices.factor)}${when}`, colour: SLIP_COLOUR, style: 'line'});
  };
  const views = results.shownViews.slice(0, 2);
  const scenes = views.map((view) => {
    const scene = new Scene(results, FULL_WIDTH, draw);
    scene.show(results.shapes.viewIn(view, shown, false));
    return scene.element;
  });
  const heading = collapse ? `Collapse at ${Math.floor(100 * collapse.load_share)} % of the load` :
      reduction ? `Mechanism at a factor of ${factorText(reduction.factor)}` : 'Slip surface';
  const caption = sentences(views[1] && `The surface, and the s${views[1].label.slice(1)}.`,
                            mechanism && 'The ground that moves at over a tenth of the greatest speed counts as sliding.');
  return html('figure', {class: 'scene mechanism'},
      html('div', {class: 'figure-title'}, `${heading}: ${results.frameText(shown)}`), ...scenes, mechanism && scale.bar(),
      html('div', {class: 'heading-row'}, legend(entries), html('figcaption', {}, caption)));
}

/**
 * A factor is sound where its curve has levelled off.
 * @param {Results} results
 */
function reductionChart({data: {summary}}) {
  /** @type {Curve[]} */
  const curves = summary.stages.filter((/** @type {any} */ {reduction}) => reduction).map(
      (/** @type {any} */ {name, reduction: {path}}, /** @type {number} */ index) => ({
        label: `Stage ${name}`, ...penAt(index),
        xs: path.map((/** @type {number[]} */ [moved]) => moved), ys: path.map((/** @type {number[]} */ [, by]) => by),
      }));
  if (curves.length === 0) return null;
  const x = valueAxis('Root mean square displacement', {name: 'displacement', unit: 'm'},
                      rangeOf([[0], ...curves.map(({xs}) => xs)]), {count: 8});
  return chart({x, y: valueAxis('Divisor of the strength', FACTOR, rangeOf(curves.map(({ys}) => ys))), curves});
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function safetySection(results) {
  const charts = new TimeCharts(results);
  const curves = factorCurves(results);
  const hasCurve = curves.some(({xs}) => xs.length > 1);
  const path = reductionChart(results);
  return [
    findingTable(results),
    ...hasCurve ? [charts.chart('Safety factor', FACTOR, curves), ...driverCharts(charts)] : [],
    ...(results.data.mechanisms ?? []).map((shown) => mechanismFigure(results, shown)),
    path,
    path && note('Each point is an equilibrium with the strength divided. The factor is the greatest divisor, at which',
                 'the ground moves on without limit.'),
    ...ownedFigures(charts, 'yielded', 'Share that has yielded'),
    ...ownedFigures(charts, 'yielding', 'Share at yield'),
    ...ownedFigures(charts, 'force', 'Largest force in a bar'),
  ];
}
