// The runs of a sweep, side by side.

const MOST_ROWS_LISTED = 200;
const MOST_SWEPT_CURVES = 16;

/**
 * A run's scenario and choices, but for those of one parameter.
 * @param {StudyData} study
 * @param {StudyRun} run
 * @param {number} except
 */
function choiceText({parameters, scenarios}, {scenario, values}, except = -1) {
  const choices = parameters.map(
      (parameter, axis) => axis !== except && `${shortName(parameter)} ${parameter.choices[values[axis]]}`);
  return [scenarios[scenario]?.name, ...choices].filter(Boolean).join(', ');
}

/**
 * Against the parameter with the most numbers.
 * @param {StudyData} study
 * @param {number} index Of the output.
 */
function sweepChart(study, index) {
  const counts = study.parameters.map(({numbers}) => numbers.filter((number) => number !== null).length);
  if (Math.max(0, ...counts) < 2) return false;
  const axis = counts.indexOf(Math.max(...counts));
  /** @type {Map<string, StudyRun[]>} */
  const families = new Map();
  for (const run of [...study.runs].sort((a, b) => parameterIn(study, a, axis) - parameterIn(study, b, axis) || 0)) {
    const label = choiceText(study, run, axis);
    families.set(label, [...families.get(label) ?? [], run]);
  }
  const curves = [...families].slice(0, MOST_SWEPT_CURVES).map(([label, runs], at) => ({
    label: label || study.outputs[index].name, colour: colourAt(LINE_COLOURS, at),
    style: at < LINE_COLOURS.length ? 'line' : 'dashed', xs: runs.map((run) => parameterIn(study, run, axis)),
    ys: runs.map(({outputs}) => outputs[index] ?? NaN),
  }));
  const across = rangeOf(curves.map(({xs}) => xs));
  const lines = [...curves, ...limitCurves(study, index, across)];
  const parameter = study.parameters[axis];
  return html('div', {}, html('h3', {}, study.outputs[index].name), lines.length > 1 && legend(lines), chart({
    x: itemAxis(shortName(parameter), parameter, across, 8),
    y: outputAxis(study, index, curves.map(({ys}) => ys)),
    curves: [...lines, ...curves.map((curve) => ({...curve, style: 'dots'}))], height: 250, hasLegend: false,
  }), families.size > curves.length && note(`These are the first ${curves.length} of ${families.size} curves.`));
}

/** @param {StudyData} study */
function sweepSection(study) {
  const {figures, parameters, scenarios, outputs} = study;
  if (figures.type !== 'sweep') return [];
  const rows = study.runs.slice(0, MOST_ROWS_LISTED);
  /** @type {(Column<StudyRun> | false)[]} */
  const columns = [
    {title: 'Run', cell: ({number}) => String(number)},
    scenarios.length > 0 && {title: 'Scenario', cell: ({scenario}) => scenarios[scenario].name},
    ...parameters.map((parameter, axis) => (
        {title: shortName(parameter), cell: (/** @type {StudyRun} */ {values}) => parameter.choices[values[axis]]})),
    ...outputs.map((output, index) => itemColumn(output.name, output, (run) => run.outputs[index])),
    {title: '', cell: (run) => run.status !== 0 ? 'unfinished' : hasFailed(study, run) && 'fails'},
  ];
  return [
    ...outputs.map((_, index) => sweepChart(study, index)),
    table(rows, columns.flatMap((column) => column || [])),
    figures.runs > rows.length && note(`These are the first ${rows.length} runs; study.csv has all.`),
  ];
}
