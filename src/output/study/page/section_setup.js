// What was studied, and the runs that did not finish.

/**
 * @param {StudyParameter} parameter
 * @param {string} type
 */
function variationText(parameter, type) {
  const {choices, law, mean, deviation, low, high, lengths} = parameter;
  if (choices.length > 0) return choices.join(', ');
  const text = (/** @type {number} */ value) => valueText(value, parameter);
  const range = `${text(low)} to ${text(high)}`;
  if (type === 'interval' || type === 'calibration') return range;
  const spread = law === 'uniform' ? `uniform, ${range}` : `${law}, mean ${text(mean)}, deviation ${text(deviation)}`;
  const field = lengths.map((length) => length === null ? '∞' : `${numberText(length)} m`).join(' by ');
  return field ? `${spread}; a random field with correlation lengths ${field}` : spread;
}

/** @param {StudyOutput} output */
function sourceText({history, figure, stage, take = 'last', time}) {
  const taken = {last: 'the last', min: 'the least', max: 'the greatest', peak: 'the greatest size of'}[take];
  const what = figure ?? (time ? `${history} at ${time}` : `${taken} ${history}`);
  return stage ? `${what}, in ${stage}` : time ? what : `${what}, in the last stage`;
}

/** @param {StudyData} study */
function setupSection(study) {
  const {figures, parameters, scenarios, outputs, runs} = study;
  return [
    table(scenarios, [{title: 'Scenario', cell: ({name}) => name},
                      {title: 'Sets', cell: ({settings}) => settings.slice(1, -1) || 'nothing'}]),
    table(parameters, [KEY_COLUMN, {title: 'Varies', cell: (parameter) => variationText(parameter, figures.type)}]),
    table(outputs, [OUTPUT_COLUMN, {title: 'Is', cell: sourceText}]),
    note(study.failure && `A run fails with ${limitText(study)}, or if it does not finish.`,
         figures.runs > runs.length &&
             `The charts draw the first ${numberText(runs.length)} runs; the figures are of all.`,
         'study.csv lists every run, and study.json the figures.'),
  ];
}

/** @param {StudyData} study */
function unfinishedSection({figures, messages}) {
  /** @type {Record<number, string>} */
  const causes = {2: 'invalid', 3: 'no convergence'};
  return [
    table(messages, [{title: 'Run', cell: ({number}) => String(number)},
                     {title: 'Status', cell: ({status}) => html('span', {}, causes[status] ?? 'error')},
                     {title: 'Message', cell: ({text}) => text}]),
    figures.unfinished > messages.length && note(`These are the first ${messages.length}; study.csv has all.`),
  ];
}

/** @param {StudyData} study */
function caseTextSection({file, overrides, text, textIsCut}) {
  return [
    ...overrides.length > 0 ? [html('h3', {}, 'Set on the command line'), html('pre', {}, overrides.join('\n'))] : [],
    html('h3', {}, file),
    html('pre', {}, text),
    textIsCut && note('The file is too long for the report, and is cut short here.'),
  ];
}
