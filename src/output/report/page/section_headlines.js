// The results that a reader wants first.

/**
 * @param {string} label
 * @param {string} value
 * @param {string} detail
 */
function card(label, value, detail) {
  return html('div', {class: 'card'}, html('div', {class: 'label'}, label), html('div', {class: 'value'}, value),
              html('div', {class: 'detail'}, detail));
}

/**
 * The greatest value of a field among the drawn points, with where and when.
 * @param {Results} results
 * @param {string} name
 * @param {string} label
 */
function peakCard(results, name, label) {
  const field = results.fields.find((one) => one.name === name);
  if (!field || results.countedFrames.length === 0) return null;
  const peaks = results.countedFrames.map((frame) => rangeOf([field.valuesIn(frame)]).high);
  const peak = Math.max(...peaks);
  const frame = results.countedFrames[peaks.indexOf(peak)];
  const vertex = field.valuesIn(frame).indexOf(peak);
  const view = results.views.find(({firstVertex, area}) => vertex >= 0 && vertex < firstVertex + area.vertexCount);
  return view && card(label, quantityText(peak, field),
      `at ${results.pointText(view.area.point(vertex - view.firstVertex))}, ${results.frameText(frame)}`);
}

/** @param {Results} results */
function levelCard(results) {
  const levels = results.data.drivers.filter(({kind}) => kind === 'level');
  const {low, high} = rangeOf(levels.slice(0, 1).map(({trace}) => trace.values));
  return low < high && card('Range of the reservoir level', `${numberText(high - low)} m`,
      `between ${numberText(low, 5)} m and ${numberText(high, 5)} m`);
}

/**
 * Through all boundaries and sources.
 * @param {Results} results
 */
function outflowCard(results) {
  const outflow = results.histories('water').find(({name}) => name === 'out');
  const last = outflow?.trace.values.at(-1) ?? 0;
  return outflow && last > 0 &&
      card('Water leaving the model', quantityText(last, outflow), `${results.perThickness.trim()} at the last step`);
}

/** @param {Results} results */
function misfitCards(results) {
  return measuredHistories(results).slice(0, 3).map(({history, measured}) => card(
      `Misfit of ${history.name} at ${history.owner}`, quantityText(measured.rms, history),
      `root mean square of ${countText(measured.count, 'measurement')}`));
}

/** @param {Results} results */
function balanceCard({data: {summary}}) {
  /** @type {number[]} */
  const errors = summary.stages.flatMap(
      (/** @type {any} */ stage) => Object.values(stage.balance ?? {}).map(({error}) => error));
  return errors.length > 0 &&
      card('Balance error', numberText(Math.max(...errors), 1), 'share of the throughput, in the worst stage');
}

/** @param {Results} results */
function checkCards({data: {summary, model}, dimension}) {
  const spans = [summary.cover.cells, summary.cover.elements].map((count) => numberText(count));
  return [
    card('Unknowns', numberText(summary.unknowns), `on ${countText(summary.ranks, 'rank')}`),
    card('Manifold elements', spans[1], `in ${spans[0]} ${dimension === 3 ? 'tetrahedra' : 'triangles'} of the cover`),
    card('Finest cells', `${numberText(model.cellSize)} m`, 'along an edge'),
    card('Separate blocks', numberText(summary.cover.blocks), `in ${countText(Object.keys(summary.cover.volume).length, 'region')}`),
  ];
}

/**
 * The last values at the point probes.
 * @param {Results} results
 */
function probeTable(results) {
  const histories = results.histories('probe');
  const probes = results.model.probes.filter(({name}) => histories.some(({owner}) => owner === name));
  const fields = results.model.fields.filter(({name}) => !/^(s[xyz]{2}|q[xyz]|water_content)$/.test(name));
  const lastValue = (/** @type {Probe} */ probe, /** @type {Quantity} */ field) =>
    histories.find(({owner, name}) => owner === probe.name && name === field.name)?.trace.values.at(-1);
  return table(probes, [
    {title: 'Probe, at the last step', cell: ({name}) => name},
    {title: 'Position (m)', cell: ({at}) => results.pointText(at)},
    ...fields.map((field) => quantityColumn(
        isDisplacement(field.name) ? field.name : labelOf(field.name), field, probes, (probe) => lastValue(probe, field))),
  ]);
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function headlineSection(results) {
  const {summary, isCheck, frames} = results.data;
  const cards = frames.length === 0 ? checkCards(results) : [
    peakCard(results, 'displacement', 'Largest displacement'), peakCard(results, 'pore_pressure', 'Highest pore pressure'),
    levelCard(results) || outflowCard(results), ...misfitCards(results), balanceCard(results),
  ];
  const origin = results.model.stages[results.firstCountedStage - 1];
  return [
    summary.status !== 'done' && html('p', {class: 'alert bad'}, html('strong', {}, 'The run did not finish. '), summary.message),
    ...summary.warnings.map((/** @type {string} */ text) => html('p', {class: 'alert'}, html('strong', {}, 'Warning: '), text)),
    isCheck && html('p', {}, 'The case was read and its cover was built. Nothing was solved.'),
    html('div', {class: 'cards'}, ...cards),
    probeTable(results),
    frames.length > 0 && note([
      `Peaks are those of the output times${results.dimension === 3 ? ', on the surface and the two sections' : ''}.`,
      origin && results.model.physics.includes('mechanics') ? `Displacement counts from the end of stage ${origin.name}.` : '',
      'Stress is effective, and positive in tension. Pore pressure is negative in suction.',
    ].join(' ')),
  ];
}
