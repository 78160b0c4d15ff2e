// Which parameters matter.

const MOST_SCATTERED = 8;

/**
 * The greatest in size comes first.
 * @param {StudyParameter[]} parameters
 * @param {Record<string, ?number>} sizes
 */
function ranked(parameters, sizes) {
  const size = (/** @type {StudyParameter} */ {name}) => Math.abs(sizes[name] ?? 0);
  return parameters.filter(({name}) => name in sizes).sort((a, b) => size(b) - size(a));
}

/**
 * @param {StudyParameter[]} parameters
 * @param {any} found Of one output.
 */
function sobolFigures(parameters, found) {
  /** @type {(title: string, kind: string) => Column<StudyParameter>} */
  const column = (title, kind) => ({
    title, isNumber: true,
    cell: ({name}) => `${fixedText(found[kind][name], 3)} ± ${fixedText(found[`${kind}_error`][name], 3)}`,
  });
  const bars = (/** @type {StudyParameter} */ {name}) => {
    const alone = shareBar(found.first_order[name] / found.total[name]);
    alone.style.margin = '0';
    return filled(shareBar(found.total[name], RANK_COLOURS[0]), {}, [alone]);
  };
  return [
    table(ranked(parameters, found.total),
          [KEY_COLUMN, column('First order', 'first_order'), column('Total', 'total'), {title: '', cell: bars}]),
    legend([{label: 'Share of the variance, alone', colour: SAFE_COLOUR},
            {label: 'With other parameters', colour: RANK_COLOURS[0]}]),
  ];
}

/**
 * @param {StudyParameter[]} parameters
 * @param {any} found
 * @param {StudyOutput} output
 */
function morrisFigures(parameters, found, output) {
  const sizes = found.mean_absolute_effect;
  const rows = ranked(parameters, sizes);
  /** @type {(label: string, kind: string) => Column<StudyParameter>} */
  const column = (label, kind) => itemColumn(label, output, ({name}) => found[kind][name]);
  return [
    table(rows, [KEY_COLUMN, column('Mean size', 'mean_absolute_effect'), column('Mean', 'mean_effect'),
                 column('Deviation', 'effect_deviation'),
                 {title: '', cell: ({name}) => shareBar(sizes[name] / sizes[rows[0].name])}]),
    note('An effect is the change over a parameter\'s whole range, at the slope of one move.',
         'A large deviation shows curvature or interaction.'),
  ];
}

/**
 * @param {StudyParameter[]} parameters
 * @param {Record<string, ?number>} correlations
 */
function correlationTable(parameters, correlations) {
  const bar = (/** @type {number} */ value) => shareBar(Math.abs(value), value < 0 ? LINE_COLOURS[3] : SAFE_COLOUR);
  return table(ranked(parameters, correlations), [
    KEY_COLUMN, {title: 'Rank correlation', isNumber: true, cell: ({name}) => fixedText(correlations[name], 2)},
    {title: '', cell: ({name}) => bar(correlations[name] ?? 0)},
  ]);
}

/**
 * @param {StudyData} study
 * @param {StudyParameter} parameter
 * @param {number} index Of the output.
 */
function scatterChart(study, parameter, index) {
  const runs = fairRuns(study).slice(0, 600);
  /** @type {(label: string, colour: string, own: StudyRun[]) => Curve} */
  const dots = (label, colour, own) => ({
    label, colour, style: 'dots', xs: own.map((run) => parameterIn(study, run, study.parameters.indexOf(parameter))),
    ys: own.map(({outputs}) => outputs[index] ?? NaN),
  });
  const curves = [dots('Run', SAFE_COLOUR, runs.filter((run) => !hasFailed(study, run))),
                  dots('Failed run', FAILED_COLOUR, runs.filter((run) => hasFailed(study, run)))];
  const across = rangeOf(curves.map(({xs}) => xs));
  return chart({x: itemAxis(shortName(parameter), parameter, across),
                y: outputAxis(study, index, curves.map(({ys}) => ys)),
                curves: [...curves, ...limitCurves(study, index, across)], width: HALF_WIDTH, hasLegend: false});
}

/** @param {StudyData} study */
function sensitivitySection(study) {
  const {parameters, outputs, figures} = study;
  return outputs.flatMap((output, index) => {
    const found = figures.outputs?.[output.name] ?? {};
    const sizes = found.total ?? found.rank_correlation;
    const scattered = ranked(parameters, sizes ?? {}).filter((parameter) => !isField(parameter))
        .slice(0, index === (study.failure?.output ?? 0) ? MOST_SCATTERED : 2);
    const content = [
      ...found.total ? sobolFigures(parameters, found) : [],
      ...found.mean_absolute_effect ? morrisFigures(parameters, found, output) : [],
      found.rank_correlation && correlationTable(parameters, found.rank_correlation),
      scattered.length > 0 && sideBySide(...scattered.map((parameter) => scatterChart(study, parameter, index))),
    ].filter(Boolean);
    return content.length > 0 ? [html('h3', {}, output.name), ...content] : [];
  });
}
