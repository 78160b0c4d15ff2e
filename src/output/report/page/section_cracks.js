// Cracks: the intensity at their tips, how they grew, and the pressure in the wells that drove them.

/** @typedef {{fracture: string, at: number[], k1: number, k2: number, k3?: number, utilisation?: number}} Tip */

const INTENSITY = {name: 'stress_intensity', unit: 'Pa m^0.5'};
const MOST_TIPS_LISTED = 20;
const MOST_FRONTS_PLOTTED = 3;

/** @param {Tip} tip */
function severityOf({k1, k2, k3, utilisation}) {
  return utilisation ?? Math.hypot(Math.max(k1, 0), k2, k3 ?? 0);
}

/**
 * @param {Results} results
 * @param {Tip[]} tips
 */
function tipTable(results, tips) {
  const rows = [...tips].sort((a, b) => severityOf(b) - severityOf(a)).slice(0, MOST_TIPS_LISTED);
  const unit = displayUnit(INTENSITY, Math.max(...rows.map(({k1, k2}) => Math.hypot(k1, k2))));
  /** @type {('k1' | 'k2' | 'k3')[]} */
  const modes = results.dimension === 3 ? ['k1', 'k2', 'k3'] : ['k1', 'k2'];
  return table(rows, [
    {title: 'Fracture', cell: ({fracture}) => fracture},
    {title: 'At', cell: ({at}) => results.pointText(at)},
    ...modes.map((mode) => ({
      title: `${mode} (${unit.symbol})`, isNumber: true,
      cell: (/** @type {Tip} */ tip) => ((tip[mode] ?? NaN) / unit.size).toFixed(3).replace('-', '−'),
    })),
    ...rows.some(({utilisation}) => utilisation !== undefined) ? [
      {title: 'Share of the toughness', isNumber: true, cell: (/** @type {Tip} */ tip) => numberText(tip.utilisation)},
    ] : [],
  ]);
}

/**
 * The three factors round the fronts that are most in danger.
 * @param {Tip[]} tips
 */
function frontCharts(tips) {
  const names = new Set([...tips].sort((a, b) => severityOf(b) - severityOf(a)).map(({fracture}) => fracture));
  return [...names].slice(0, MOST_FRONTS_PLOTTED).flatMap((name) => {
    const own = tips.filter(({fracture}) => fracture === name);
    if (own.length < 3) return [];
    let reached = 0;
    const xs = own.map(({at}, index) => reached += distance(at, own[Math.max(index - 1, 0)].at));
    const curves = ['k1', 'k2', 'k3'].map(
        (label, index) => ({label, ...penAt(index), xs, ys: own.map(({k1, k2, k3}) => [k1, k2, k3 ?? NaN][index])}));
    return [chart({x: valueAxis(`Along the front of ${name}`, {name: 'level', unit: 'm'}, rangeOf([xs]), {count: 8}),
                   y: valueAxis('Stress intensity', INTENSITY, rangeOf([[0], ...curves.map(({ys}) => ys)])), curves})];
  });
}

/**
 * Where no time passes, against each fracture's length.
 * @param {TimeCharts} charts
 * @returns {Child[]}
 */
function growthCharts(charts) {
  const figures = charts.results.histories('figure');
  const lengths = figures.filter(({name}) => name === 'length');
  const isTimed = charts.results.model.stages.some(({type}) => type === 'transient') && charts.hasSteps;
  const curves = lengths.flatMap(({owner, trace}, index) => ['k1', 'k2'].flatMap((mode) => {
    const own = figures.find((history) => history.owner === owner && history.name === mode)?.trace;
    const steps = Math.min(own?.values.length ?? 0, trace.values.length);
    return !own || steps < 2 ? [] : [{
      label: `${owner}: ${mode}`, colour: penAt(index).colour, style: mode === 'k1' ? 'line' : 'dashed',
      ...isTimed ? pointsOf(own) : {xs: trace.values.slice(0, steps), ys: own.values.slice(0, steps)},
    }];
  }));
  if (curves.length === 0) return [];
  if (isTimed) {
    return [...ownedFigures(charts, 'length', 'Length'),
            charts.chart('Stress intensity', INTENSITY, curves, {fromZero: true})];
  }
  return [chart({x: valueAxis('Length of the fracture', lengths[0], rangeOf(curves.map(({xs}) => xs)), {count: 8}),
                 y: valueAxis('Stress intensity', INTENSITY, rangeOf([[0], ...curves.map(({ys}) => ys)])), curves})];
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function crackSection(results) {
  const charts = new TimeCharts(results);
  const stage = results.data.summary.stages.findLast((/** @type {{tips?: Tip[]}} */ {tips}) => tips?.length);
  /** @type {Tip[]} */
  const tips = stage?.tips ?? [];
  const wells = results.histories('figure').filter(({name}) => name === 'well_pressure');
  const growth = growthCharts(charts);
  return [
    charts.hasSteps && wells.length > 0 && charts.chart('Well pressure', wells[0], wells.map(
        ({owner, trace}, index) => ({label: owner, ...penAt(index), ...pointsOf(trace)}))),
    ...growth,
    growth.length > 0 && note('Each fracture’s factors are those of its tip with the greatest hoop stress.'),
    ...tips.length === 0 ? [] : [
      html('h3', {}, `Stress intensity after stage ${stage.name}`),
      ...results.dimension === 3 ? frontCharts(tips) : [],
      tipTable(results, tips),
      tips.length > MOST_TIPS_LISTED &&
          note(`These are the ${MOST_TIPS_LISTED} highest of ${tips.length}; summary.json has them all.`),
    ],
  ];
}
