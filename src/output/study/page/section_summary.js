// The findings at a glance.

/** @param {StudyData} study */
function reliabilityCards(study) {
  const {failure_probability: probability, failure_interval: interval, reliability_index: index} = study.figures;
  if (probability === undefined) return [];
  const [least, most] = study.figures.reliability_interval ?? [];
  const bound = least === null ? `< ${fixedText(most, 2)}` : `> ${fixedText(least ?? null, 2)}`;
  return [
    figureCard('Probability of failure', percentText(probability),
               interval ? `${percentText(interval[0])} to ${percentText(interval[1])} at 95 % confidence` :
                          'to first order'),
    figureCard('Reliability index', index === null ? bound : fixedText(index, 2), `against ${limitText(study)}`),
  ];
}

/** @param {StudyData} study */
function intervalCard(study) {
  const index = study.figures.interval_index;
  if (index === undefined) return false;
  const verdict = index === null ? 'the ranges do not reach the limit' : index > 1 ? 'safe throughout the ranges' :
      index > 0 ? 'part of the ranges fails' : index > -1 ? 'the centre fails' : 'all of the ranges fail';
  return figureCard('Interval index', fixedText(index, 2), `${verdict}; failure is ${limitText(study)}`);
}

/** @param {StudyData} study */
function outputCards({figures, outputs}) {
  return outputs.flatMap((output) => {
    const {mean, deviation, min, max, best} = figures.outputs?.[output.name] ?? {};
    const text = (/** @type {?number} */ value) => valueText(value, output);
    if (mean !== undefined) return [figureCard(`Mean ${output.name}`, text(mean), `deviation ${text(deviation)}`)];
    if (best !== undefined) return [figureCard(output.name, text(best), 'with the best values')];
    return min === undefined ? [] : [figureCard(`Least ${output.name}`, text(min), `the greatest is ${text(max)}`)];
  }).slice(0, 2);
}

/** @param {StudyData} study */
function fitCards({figures, parameters}) {
  if (!figures.best) return [];
  return [
    ...parameters.slice(0, 3).map((parameter) => figureCard(
        shortName(parameter), valueText(figures.best[parameter.name], parameter),
        `standard error ${valueText(figures.standard_error[parameter.name], parameter)}`)),
    figureCard('Misfit', numberText(figures.misfit),
               `deviations, over ${countText(figures.observations, 'measurement')}`),
  ];
}

/** @param {StudyData} study */
function passageFigures(study) {
  const passage = study.figures.first_passage;
  if (!passage) return [];
  const xs = passage.time;
  const confidence = {label: '95 % confidence', colour: GUIDE_COLOUR, style: 'dashed'};
  return [
    html('h3', {}, 'Probability of failure against time'),
    chart({
      x: timeAxis(study.start, rangeOf([xs]), 9), y: percentAxis('Has failed', Math.max(...passage.high)), height: 260,
      curves: [{...confidence, xs: [...xs, NaN, ...xs], ys: [...passage.low, NaN, ...passage.high]},
               {label: 'Share of the runs', colour: FAILED_COLOUR, style: 'line', xs, ys: passage.probability}],
    }),
    note(`A run has failed from the first time with ${limitText(study)}, or from the time at which it broke off.`),
  ];
}

/** @param {StudyData} study */
function summarySection(study) {
  const {status, message, warnings, runs, unfinished, failures, seconds, ranks} = study.figures;
  /** @type {(style: string, lead: string, text: string) => Child} */
  const alert = (style, lead, text) => html('p', {class: style}, html('strong', {}, lead), ' ', text);
  const counts = [failures !== undefined && `${numberText(failures)} failed`,
                  unfinished > 0 && `${numberText(unfinished)} unfinished`].filter(Boolean);
  return [
    status !== 'done' && alert('alert bad', 'The study did not finish:', message),
    ...warnings.map((/** @type {string} */ text) => alert('alert', 'Warning:', text)),
    html('div', {class: 'cards'}, ...reliabilityCards(study), intervalCard(study), ...fitCards(study),
         ...outputCards(study),
         figureCard('Runs', numberText(runs), [...counts, `${durationText(seconds.runs / Math.max(runs, 1))} each`,
                                               countText(ranks, 'rank')].join(', '))),
    ...passageFigures(study),
  ];
}
