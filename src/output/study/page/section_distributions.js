// How the outputs scatter, and their courses in time.

/**
 * @param {number[]} sorted
 * @param {Axis} x
 * @returns {Curve}
 */
function histogramOf(sorted, x) {
  const intervals = x.ticks.length - 1;
  const [low, high] = [x.ticks[0].value, x.ticks[intervals].value];
  const filledShare = Math.max((sorted[sorted.length - 1] - sorted[0]) / (high - low), 0.2);
  const wanted = Math.min(1.5 * Math.sqrt(sorted.length), 32) / filledShare;
  const bins = intervals * Math.max(Math.round(wanted / intervals), 1);
  const shares = Array(bins).fill(0);
  for (const value of sorted)
    shares[Math.min(Math.max(Math.floor(x.share(value) * bins), 0), bins - 1)] += 1 / sorted.length;
  const edge = (/** @type {number} */ bin) => low + (high - low) * bin / bins;
  return {
    label: 'Runs', colour: SAFE_COLOUR, style: 'area',
    xs: shares.flatMap((_, bin) => [edge(bin), edge(bin + 1), NaN]), ys: shares.flatMap((share) => [share, share, NaN]),
  };
}

/**
 * @param {StudyData} study
 * @param {number} index
 */
function distributionFigures(study, index) {
  const sorted = fairRuns(study).flatMap(({outputs}) => outputs[index] ?? []).sort((a, b) => a - b);
  if (sorted.length < 2) return [];
  const x = outputAxis(study, index, [sorted]);
  const marks = study.failure?.output === index ? [{value: study.failure.value, label: 'limit'}] : [];
  const histogram = histogramOf(sorted, x);
  const cumulative = {
    label: 'Runs', colour: SAFE_COLOUR, style: 'line', xs: sorted.flatMap((value) => [value, value]),
    ys: sorted.flatMap((_, rank) => [rank / sorted.length, (rank + 1) / sorted.length]),
  };
  const layout = {x, marks, width: HALF_WIDTH, hasLegend: false};
  return [
    html('h3', {}, study.outputs[index].name),
    sideBySide(chart({...layout, y: percentAxis('Share of runs', 1.1 * rangeOf([histogram.ys]).high),
                      curves: [histogram]}),
               chart({...layout, y: percentAxis('Share below', 1), curves: [cumulative]})),
  ];
}

/** @param {StudyData} study */
function convergenceFigures(study) {
  const runs = fairRuns(study);
  if (!study.figures.failures || runs.length < 10) return [];
  let failures = 0;
  const ys = runs.map((run, index) => (failures += Number(hasFailed(study, run))) / (index + 1));
  // The first few swing too far for the rest to be seen.
  const first = Math.ceil(runs.length / 20);
  const curve = {label: 'Share that has failed', colour: FAILED_COLOUR, style: 'line',
                 xs: runs.map(({number}) => number).slice(first), ys: ys.slice(first)};
  return [
    html('h3', {}, 'The probability of failure as runs are added'),
    chart({x: runAxis(runs[runs.length - 1].number), y: percentAxis('Failed', rangeOf([curve.ys]).high),
           curves: [curve], height: 170, hasLegend: false}),
  ];
}

/** @param {StudyData} study */
function distributionSection(study) {
  if (fairRuns(study).length === 0) return [];
  const statistics = [['Mean', 'mean'], ['Deviation', 'deviation'], ['Least', 'min'], ['5 %', 'percentile_5'],
                      ['Median', 'median'], ['95 %', 'percentile_95'], ['Greatest', 'max']];
  const found = study.figures.outputs;
  return [
    found && table(study.outputs, [
      OUTPUT_COLUMN,
      ...statistics.map(([title, key]) => valueColumn(title, ({name}) => found[name][key])),
    ]),
    ...study.outputs.flatMap((_, index) => distributionFigures(study, index)),
    study.figures.unfinished > 0 && note('These are of the runs that finished.'),
    ...convergenceFigures(study),
  ];
}

/**
 * @param {StudyData} study
 * @param {number} index
 */
function courseFigures(study, index) {
  const runs = study.runs.filter(({curves}) => distinct(curves[index]?.xs ?? []).length > 2);
  if (runs.length === 0) return [];
  const span = rangeOf(runs.map(({curves}) => curves[index].xs));
  /** @type {(label: string, colour: string, own: StudyRun[]) => Curve[]} */
  const bundle = (label, colour, own) => own.length === 0 ? [] : [{
    label, colour, style: 'line', xs: own.flatMap(({curves}) => [...curves[index].xs, NaN]),
    ys: own.flatMap(({curves}) => [...curves[index].ys, NaN]),
  }];
  const isFew = study.figures.type === 'sweep' && runs.length <= LINE_COLOURS.length;
  const curves = isFew ? runs.flatMap((run, at) => bundle(choiceText(study, run), LINE_COLOURS[at], [run])) : [
    ...bundle(study.failure ? 'Safe runs' : 'Runs', SAFE_COLOUR, runs.filter((run) => !hasFailed(study, run))),
    ...bundle('Failed runs', FAILED_COLOUR, runs.filter((run) => hasFailed(study, run))),
  ];
  const output = study.outputs[index];
  const limits = limitCurves(study, index, span).map(
      ({xs, ys, ...pen}) => output.take !== 'peak' ? {...pen, xs, ys} :
          {...pen, xs: [xs[0], xs[1], NaN, xs[0], xs[1]], ys: [ys[0], ys[0], NaN, -ys[0], -ys[0]]});
  const y = itemAxis(output.history ?? '', output, rangeOf([...curves, ...limits].map(({ys}) => ys)));
  const figure = chart({x: timeAxis(study.start, span, 9), y, curves: [...curves, ...limits], height: 260});
  for (const path of isFew ? [] : figure.querySelectorAll('.curve.line'))
    filled(path, {'stroke-width': 0.8, 'stroke-opacity': 0.7}, []);
  return [html('h3', {}, `${output.name}, in ${countText(runs.length, 'run')}`), figure];
}

/** @param {StudyData} study */
function courseSection(study) {
  if (study.observations.length > 0) return [];
  /** @type {(one: StudyOutput, other: StudyOutput) => boolean} */
  const isSameColumn = (one, other) => one.history === other.history && one.stage === other.stage;
  const limited = study.outputs[study.failure?.output ?? -1];
  return study.outputs.flatMap((output, index) => {
    const shown = [...limited ? [limited] : [], ...study.outputs].find((other) => isSameColumn(output, other));
    return shown === output ? courseFigures(study, index) : [];
  });
}
