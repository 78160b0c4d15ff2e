// The design point, the corners of an interval study, and the fit of a calibration.

/** @param {StudyData} study */
function designPointSection(study) {
  const {figures, parameters, runs, failure} = study;
  if (figures.type !== 'form' || !failure) return [];
  const ys = runs.map(({outputs}) => outputs[failure.output] ?? NaN);
  const dots = {label: 'Runs', colour: SAFE_COLOUR, style: 'dots', xs: runs.map(({number}) => number), ys};
  return [
    figures.design_point && table(ranked(parameters, figures.importance), [
      KEY_COLUMN, valueColumn('Median', (parameter) => runs[0].values[parameters.indexOf(parameter)]),
      valueColumn('Design point', ({name}) => figures.design_point[name]),
      {title: 'Score', isNumber: true, cell: ({name}) => fixedText(figures.design_scores[name], 2)},
      {title: 'Importance', isNumber: true, cell: ({name}) => `${fixedText(100 * figures.importance[name], 1)} %`},
      {title: '', cell: ({name}) => shareBar(figures.importance[name])},
    ]),
    note('The design point is the likeliest one on the limit.',
         'A score counts deviations of a standard normal variable.'),
    html('h3', {}, 'The search'),
    chart({x: runAxis(runs.length), y: outputAxis(study, failure.output, [ys]),
           curves: [dots, ...limitCurves(study, failure.output, {low: 0, high: runs.length})]}),
  ];
}

/**
 * @param {StudyData} study
 * @param {number} index Of the output.
 */
function diagonalChart(study, index) {
  const {parameters, runs, figures} = study;
  /** @type {(run: StudyRun, axis: number) => number} */
  const offset = ({values}, axis) =>
      2 * (values[axis] - parameters[axis].low) / (parameters[axis].high - parameters[axis].low) - 1;
  const scaleOf = (/** @type {StudyRun} */ run) => Math.abs(offset(run, 0));
  /** @type {Map<string, StudyRun[]>} */
  const diagonals = new Map();
  const centre = runs.filter((run) => scaleOf(run) < 1e-9);
  for (const run of runs.filter((one) => !centre.includes(one))) {
    const corner = parameters.map((_, axis) => offset(run, axis) > 0).join();
    diagonals.set(corner, [...diagonals.get(corner) ?? centre, run].sort((a, b) => scaleOf(a) - scaleOf(b)));
  }
  /** @type {(read: (run: StudyRun) => number) => number[]} */
  const along = (read) => [...diagonals.values()].flatMap((own) => [...own.map(read), NaN]);
  const points = {xs: along(scaleOf), ys: along(({outputs}) => outputs[index] ?? NaN)};
  const across = rangeOf([points.xs]);
  return chart({
    x: itemAxis('Factor on the half-ranges', PURE_NUMBER, across, 8), y: outputAxis(study, index, [points.ys]),
    curves: [{label: 'Diagonals', colour: RANK_COLOURS[0], style: 'line', ...points},
             {label: 'Runs', colour: SAFE_COLOUR, style: 'dots', ...points}, ...limitCurves(study, index, across)],
    marks: figures.interval_index ? [{value: Math.abs(figures.interval_index), label: 'index'}] : [], height: 300,
  });
}

/** @param {StudyData} study */
function intervalSection(study) {
  const {figures, parameters, outputs} = study;
  if (figures.type !== 'interval' || !figures.outputs) return [];
  return [
    table(outputs, [
      OUTPUT_COLUMN, ...[['Least', 'min'], ['At the centre', 'centre'], ['Greatest', 'max']].map(
          ([title, key]) => valueColumn(title, ({name}) => figures.outputs[name][key])),
    ]),
    diagonalChart(study, study.failure?.output ?? 0),
    note('Each line runs from the centre of the ranges through one of their corners, which lie at a factor of 1.'),
    figures.critical_point && table(parameters, [
      KEY_COLUMN, valueColumn('Centre', ({low, high}) => (low + high) / 2),
      valueColumn('Where the limit is met', ({name}) => figures.critical_point[name]),
    ]),
  ];
}

/**
 * @param {StudyData} study
 * @param {number} index Of the observation.
 */
function fitChart(study, index) {
  const observation = study.observations[index];
  const {xs, ys, deviation} = observation;
  /** @type {(number: number, label: string, colour: string, style: string) => Curve[]} */
  const course = (number, label, colour, style) => {
    const curve = study.runs.find((run) => run.number === number)?.curves[study.outputs.length + index];
    return curve ? [{label, colour, style, ...curve}] : [];
  };
  const curves = [
    ...course(1, 'At the start', GUIDE_COLOUR, 'dashed'),
    {label: 'One deviation either way', colour: RANK_COLOURS[1], style: 'line', xs: xs.flatMap((x) => [x, x, NaN]),
     ys: ys.flatMap((y) => [y - deviation, y + deviation, NaN])},
    {label: 'Measured', colour: FAILED_COLOUR, style: 'dots', xs, ys},
    ...course(study.figures.best_sample, 'Best fit', SAFE_COLOUR, 'line'),
  ];
  return chart({x: timeAxis(study.start, rangeOf(curves.map((curve) => curve.xs)), 9), curves, height: 250,
                y: itemAxis(observation.history, observation, rangeOf(curves.map((curve) => curve.ys)))});
}

/** @param {StudyData} study */
function observationTable({observations, residuals = []}) {
  let first = 0;
  const rows = observations.map((observation) => {
    const own = residuals.slice(first, first += observation.ys.length);
    const mean = (/** @type {number[]} */ values) => values.reduce((sum, value) => sum + value, 0) / values.length;
    return {observation, bias: mean(own), misfit: Math.sqrt(mean(own.map((value) => value * value)))};
  });
  return residuals.length > 0 && table(rows, [
    {title: 'Observation', cell: ({observation}) => observation.history},
    {title: 'Measurements', isNumber: true, cell: ({observation}) => numberText(observation.ys.length)},
    {title: 'Deviation', isNumber: true, cell: ({observation}) => valueText(observation.deviation, observation)},
    {title: 'Computed less measured, mean', isNumber: true,
     cell: ({observation, bias}) => valueText(bias * observation.deviation, observation)},
    {title: 'Misfit (deviations)', isNumber: true, cell: ({misfit}) => numberText(misfit)},
  ]);
}

/** @param {StudyData} study */
function fitSection(study) {
  const {figures, parameters, observations, runs} = study;
  if (observations.length === 0) return [];
  const misfits = {label: 'Misfit', colour: SAFE_COLOUR, style: 'dots', xs: runs.map(({number}) => number),
                   ys: runs.map(({misfit}) => misfit ?? NaN)};
  return [
    figures.best && table(parameters, [
      KEY_COLUMN, valueColumn('Start', ({start}) => start), valueColumn('Best', ({name}) => figures.best[name]),
      valueColumn('Standard error', ({name}) => figures.standard_error[name]),
      ...(parameters.length > 1 && parameters.length <= 6 ? parameters : []).map((other) => ({
        title: `Correlation with ${shortName(other)}`, isNumber: true,
        cell: (/** @type {StudyParameter} */ {name}) => fixedText(figures.correlation[name][other.name], 2),
      })),
    ]),
    figures.best && note('Standard errors are linearised, and follow from the deviations given for the measurements.'),
    ...observations.map(({xs}, index) => xs.length > 1 && fitChart(study, index)),
    observationTable(study),
    html('h3', {}, 'The search'),
    chart({x: runAxis(runs.length), y: itemAxis('Misfit', PURE_NUMBER, rangeOf([[0], misfits.ys])), curves: [misfits],
           height: 170, hasLegend: false}),
  ];
}
