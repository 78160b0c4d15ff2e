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
 * @param {Frame} [origin] Takes the largest change from this frame instead, up or down.
 */
function peakCard(results, name, label, origin) {
  const field = results.fields.find((one) => one.name === name);
  if (!field) return null;
  const before = origin && field.valuesIn(origin);
  let peak = {size: -Infinity, value: 0, vertex: 0, frame: results.countedFrames[0]};
  for (const frame of results.countedFrames) {
    field.valuesIn(frame).forEach((now, vertex) => {
      const value = now - (before?.[vertex] ?? 0);
      const size = before ? Math.abs(value) : value;
      if (size > peak.size) peak = {size, value, vertex, frame};
    });
  }
  const view = results.views.find(({firstVertex, area}) => peak.vertex < firstVertex + area.vertexCount);
  return view && card(label, (before && peak.value > 0 ? '+' : '') + quantityText(peak.value, field),
      `at ${results.pointText(view.area.point(peak.vertex - view.firstVertex))}, ${results.frameText(peak.frame)}`);
}

/**
 * Under gravity the highest pressure is merely that at the bottom, so the change from a steady start says more.
 * @param {Results} results
 */
function pressureCard(results) {
  const {frames} = results.data;
  const origin = frames.filter(({time}) => time === 0).at(-1);
  const changes = results.model.gravity > 0 && results.model.physics.includes('flow') && origin !== frames.at(-1);
  return origin && changes ? peakCard(results, 'pore_pressure', 'Largest pore pressure change', origin) :
      peakCard(results, 'pore_pressure', 'Highest pore pressure');
}

/** @param {Results} results */
function levelCard(results) {
  const levels = results.data.drivers.filter(({kind}) => kind === 'level');
  const {low, high} = rangeOf(levels.slice(0, 1).map((level) => {
    const curve = {label: '', colour: '', ...driverPoints(level, results.model.stages)};
    return clipped(curve, 0, results.data.frames.at(-1)?.time ?? 0).ys;
  }));
  return low < high && card('Reservoir level range', `${numberText(high - low)} m`,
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
  const percent = 100 * Math.max(...errors);
  return errors.length > 0 && card('Balance error', percent < 0.001 ? '< 0.001 %' : `${numberText(percent, 2)} %`,
      'of the throughput, in the worst stage');
}

/** @param {Results} results */
function checkCards({data: {summary, model}, dimension}) {
  const {cells, elements, blocks, volume} = summary.cover;
  return [
    card('Unknowns', numberText(summary.unknowns), `on ${countText(summary.ranks, 'rank')}`),
    card('Manifold elements', numberText(elements), `in ${numberText(cells)} ${dimension === 3 ? 'tetrahedra' : 'triangles'} of the cover`),
    card('Finest cells', `${numberText(model.cellSize)} m`, 'along an edge'),
    card('Separate blocks', numberText(blocks), `in ${countText(Object.keys(volume).length, 'region')}`),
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
    {title: 'Probe', cell: ({name}) => name},
    {title: 'Position (m)', cell: ({at}) => html('span', {}, results.pointText(at))},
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
    peakCard(results, 'displacement', 'Largest displacement'), pressureCard(results),
    levelCard(results) || outflowCard(results), ...misfitCards(results), balanceCard(results),
  ];
  const probes = probeTable(results);
  const origin = results.model.stages[results.firstCountedStage - 1];
  return [
    summary.status !== 'done' && html('p', {class: 'alert bad'}, html('strong', {}, 'The run did not finish. '), summary.message),
    ...summary.warnings.map((/** @type {string} */ text) => html('p', {class: 'alert'}, html('strong', {}, 'Warning: '), text)),
    isCheck && html('p', {}, 'The case was read and its cover was built. Nothing was solved.'),
    html('div', {class: 'cards'}, ...cards),
    probes && html('h3', {}, 'Probes at the last step'),
    probes,
    frames.length > 0 && note([
      `Peaks are those of the output times${results.dimension === 3 ? ', on the surface and the two sections' : ''}.`,
      origin && results.model.physics.includes('mechanics') ? `Displacement counts from the end of stage ${origin.name}.` : '',
      'Stress is effective, and positive in tension. Pore pressure is negative in suction.',
    ].join(' ')),
  ];
}
