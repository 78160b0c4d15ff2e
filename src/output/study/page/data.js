// What study_report.json holds. Numbers are SI, and null where there is none.

/**
 * @typedef {object} StudyParameter
 * @property {string} name Its dotted key.
 * @property {string} unit
 * @property {DisplayUnit} shown The unit that it was typed in, if any; see chooseUnits().
 * @property {string} law With `mean` and `deviation`, or `low` and `high`.
 * @property {number} mean
 * @property {number} deviation
 * @property {number} low
 * @property {number} high
 * @property {number} start Of a calibration.
 * @property {string[]} choices Of a sweep, as typed.
 * @property {(?number)[]} numbers The same as numbers.
 * @property {(?number)[]} lengths Of a random field's correlation; null is infinite.
 */

/**
 * An output has the keys of its table, as typed.
 * @typedef {{name: string, unit: string, history?: string, figure?: string, stage?: string, take?: string,
 *            time?: string, shown: DisplayUnit}} StudyOutput
 */

/**
 * @typedef {{history: string, unit: string, deviation: number, xs: number[], ys: number[], shown: DisplayUnit}}
 *     StudyObservation
 */

/**
 * @typedef {object} StudyRun
 * @property {number} number
 * @property {number} scenario Or -1.
 * @property {number[]} values By parameter; in a sweep, the index of a choice.
 * @property {(?number)[]} outputs
 * @property {number} status
 * @property {?number} misfit
 * @property {{xs: number[], ys: number[]}[]} curves Of the outputs and then the observations, for some runs.
 */

/**
 * @typedef {object} StudyData
 * @property {any} figures As in study.json.
 * @property {?number} start The date of time 0, in seconds since 1970.
 * @property {string} file
 * @property {string} text
 * @property {boolean} textIsCut
 * @property {string[]} overrides
 * @property {StudyParameter[]} parameters
 * @property {{name: string, settings: string}[]} scenarios
 * @property {StudyOutput[]} outputs
 * @property {StudyObservation[]} observations
 * @property {{output: number, value: number, isBelow: boolean}} [failure]
 * @property {StudyRun[]} runs The first few thousand.
 * @property {{number: number, status: number, text: string}[]} messages Of the first unfinished runs.
 * @property {number[]} [residuals] Of the best run, in deviations.
 */

/**
 * Gives each parameter, output and observation the one unit that it is `shown` in.
 * @param {StudyData} study
 */
function chooseUnits(study) {
  /** @type {(name: string, unit: string, values: (?number)[]) => DisplayUnit} */
  const suited = (name, unit, values) => displayUnit(
      {name: name.split('.').at(-1) ?? '', unit}, magnitudeOf(rangeOf([values.map((value) => value ?? NaN)])));
  for (const parameter of study.parameters) {
    const {name, unit, mean, low, high, numbers} = parameter;
    // A conductivity in bare numbers stays in m/s.
    parameter.shown ??= suited(name, unit, unit === 'm/s' ? [] : [mean, low, high, ...numbers]);
  }
  study.outputs.forEach((output, index) => {
    output.shown = suited(output.history ?? '', output.unit, study.runs.map(({outputs}) => outputs[index]));
  });
  for (const observation of study.observations)
    observation.shown = suited(observation.history, observation.unit, observation.ys);
}

/** @param {StudyParameter} parameter */
function shortName({name}) {
  return name.replace(/^(material|condition|source|series|joint|stage|region)\./, '').replace('.strength.', '.');
}

/** @param {StudyParameter} parameter */
function isField({lengths}) {
  return lengths.length > 0;
}

/**
 * NaN for a field, or a choice that is no number.
 * @param {StudyData} study
 * @param {StudyRun} run
 * @param {number} axis
 */
function parameterIn({parameters}, {values}, axis) {
  const parameter = parameters[axis];
  if (isField(parameter)) return NaN;
  return parameter.choices.length > 0 ? parameter.numbers[values[axis]] ?? NaN : values[axis];
}

/**
 * The runs that are independent draws from the distributions.
 * @param {StudyData} study
 */
function fairRuns({figures: {type}, runs, parameters}) {
  if (type === 'sobol') return runs.filter(({number}) => (number - 1) % (parameters.length + 2) < 2);
  return type === 'monte_carlo' || type === 'latin_hypercube' ? runs : [];
}

/**
 * @param {StudyData} study
 * @param {StudyRun} run
 */
function hasFailed({failure}, {outputs}) {
  if (!failure) return false;
  const value = outputs[failure.output];
  return value === null || (failure.isBelow ? value < failure.value : value > failure.value);
}

/** @param {StudyData} study */
function limitText({failure, outputs}) {
  if (!failure) return '';
  const output = outputs[failure.output];
  return `${output.name} ${failure.isBelow ? 'below' : 'above'} ${textIn(failure.value, output.shown, 6)}`;
}
