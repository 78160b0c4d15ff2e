// How the run went: convergence, timings, and the case as it was run.

/**
 * @param {TimeCharts} charts
 * @param {Recording} history
 */
function solverChart(charts, history) {
  const label = labelOf(history.name);
  const curves = [{label, ...penAt(0), ...pointsOf(history.trace)}];
  const isTime = history.unit === 's';
  const y = isTime ? {...logTimeAxis(label, rangeOf([history.trace.values]), 6), title: label} : undefined;
  return charts.chart(label, history, curves, {width: HALF_WIDTH, height: 190, fromZero: true, leastStep: 1, y});
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function convergenceSection(results) {
  /** @type {Record<string, any>[]} */
  const stages = results.data.summary.stages;
  const counts = new Set(stages.flatMap(Object.keys).filter((key) => /(steps|iterations|solves)$/.test(key)));
  const varies = (/** @type {Trace} */ {values}) => values.some((value) => Math.abs(value - values[0]) > 1e-6 * value);
  const histories = results.histories('solver').filter(({trace}) => varies(trace));
  const charts = new TimeCharts(results);
  return [
    table(stages, [
      {title: 'Stage', cell: ({name}) => name},
      ...[...counts].map((key) => (
        {title: labelOf(key), isNumber: true, cell: (/** @type {any} */ stage) => numberText(stage[key])})),
    ]),
    histories.length > 0 && html('div', {class: 'pair'}, ...histories.map((history) => solverChart(charts, history))),
  ];
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function timingSection({data: {summary}}) {
  const {total, ...phases} = /** @type {Record<string, number>} */ (summary.seconds);
  const {cells, elements, patches, imbalance} = summary.cover;
  const memory = quantityText(rangeOf([summary.peak_memory]).high, {name: 'memory', unit: 'B'});
  return [
    html('p', {}, `${countText(summary.unknowns, 'unknown')} took ${durationText(total)} `,
        `on ${countText(summary.ranks, 'rank')}, with at most ${memory} of memory on a rank. `,
        `The cover has ${countText(cells, 'cell')}, ${countText(elements, 'manifold element')} `,
        `and ${numberText(patches)} physical patches.`,
        summary.ranks > 1 && ` The busiest rank has ${numberText(imbalance)} times the mean work.`),
    table(Object.entries(phases), [
      {title: 'Phase', cell: ([name]) => labelOf(name)},
      {title: 'Seconds, on the slowest rank', isNumber: true, cell: ([, seconds]) => seconds.toFixed(2)},
      {title: 'Share of the run', cell: ([, seconds]) =>
        html('div', {class: 'bar', style: `width: ${100 * seconds / total}%`})},
    ]),
  ];
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function caseSection({model: {file, overrides, text, textIsCut}}) {
  return [
    ...overrides.length > 0 ? [html('h3', {}, 'Set on the command line'), html('pre', {}, overrides.join('\n'))] : [],
    html('h3', {}, file),
    html('pre', {}, text),
    textIsCut && note('The file is too long for the report, and is cut short here.'),
  ];
}
