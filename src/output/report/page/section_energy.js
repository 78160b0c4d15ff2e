// Where the work on moving blocks went.

/** @type {Record<string, string>} */
const ENERGY_LABELS = {
  work: 'Work of weight, water and loads', kinetic: 'Kinetic', strain: 'Strain', friction: 'Friction',
  damped: 'Impacts and damping', error: 'Not accounted for',
};

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function energySection(results) {
  const books = results.histories('figure').filter(
      ({owner, name, trace}) => owner === 'energy' && name in ENERGY_LABELS && trace.values.length > 1);
  const curves = books.map(({name, trace}, index) => ({label: ENERGY_LABELS[name], ...penAt(index), ...pointsOf(trace)}));
  return curves.length === 0 ? [] : [
    new TimeCharts(results).chart('Energy', books[0], curves, {suffix: results.perThickness, fromZero: true}),
    note('All count from when the blocks began to move. The work equals the sum of the others.'),
  ];
}
