// Charts against time, which share one axis so that they can be read one above the other.

/**
 * @param {number} index
 * @returns {{colour: string, style: string}}
 */
function penAt(index) {
  const round = Math.floor(index / LINE_COLOURS.length);
  return {colour: colourAt(LINE_COLOURS, index), style: round % 2 ? 'dashed' : 'line'};
}

/**
 * @param {Trace} trace
 * @param {(stage: number) => boolean} isKept
 */
function pointsOf({stages, times, values}, isKept = () => true) {
  return {xs: times.filter((_, at) => isKept(stages[at])), ys: values.filter((_, at) => isKept(stages[at]))};
}

class TimeCharts {
  /** @param {Results} results */
  constructor(results) {
    this.results = results;
    const times = results.data.histories.flatMap(({trace}) => trace.times).filter((time) => time > 0);
    /** Of the steps that were taken. */
    this.span = rangeOf([times]);
    this.hasSteps = times.length > 0;
    // Consolidation and its like happen mostly in the first steps, unless something keeps driving the model.
    const isDriven = results.data.drivers.some(({trace: {values}}) => values.some((value) => value !== values[0]));
    this.isLogarithmic = !isDriven && results.model.start === null && this.span.high > 1000 * this.span.low;
    /** A run that failed ends where it did. */
    this.end = this.hasSteps ? this.span.high : results.duration;
  }

  /** @param {number} width */
  axis(width) {
    if (this.isLogarithmic) return logTimeAxis('Time', this.span, width / 60);
    return timeAxis(this.results.model.start, {low: 0, high: this.end}, width / 90);
  }

  /**
   * @param {string} label
   * @param {Quantity} quantity
   * @param {Curve[]} curves
   * @param {{width?: number, height?: number, suffix?: string, fromZero?: boolean, leastStep?: number,
   *     y?: Axis}} options
   */
  chart(label, quantity, curves, {width = FULL_WIDTH, height = 220, fromZero = false, y, ...options} = {}) {
    const x = this.axis(width);
    const shown = curves.map((curve) => clipped(curve, this.isLogarithmic ? this.span.low : 0, this.end));
    const range = rangeOf([...shown.map(({ys}) => ys), fromZero ? [0] : []]);
    const timed = this.results.model.stages.filter(({start, end}) => end > start && start < this.end);
    const marks = timed.length > 1 ? timed.map(({start, name}) => ({value: start, label: name})) : [];
    return chart({
      x, y: y ?? valueAxis(label, quantity, range, {...options, count: height / 40}),
      curves: shown, width, height, marks, hasLegend: curves.length > 1 || curves[0].label !== label,
    });
  }
}

/**
 * The part of a curve between two times. A line is cut where it crosses them.
 * @param {Curve} curve
 * @param {number} from
 * @param {number} to
 */
function clipped(curve, from, to) {
  const points = [];
  for (let at = 0; at < curve.xs.length; ++at) {
    const [before, here] = [at - 1, at].map((index) => [curve.xs[index], curve.ys[index]]);
    for (const end of curve.style === 'dots' ? [] : [from, to]) {
      const share = (end - before[0]) / (here[0] - before[0]);
      if (share > 0 && share < 1) points.push(between(before, here, share));
    }
    if (here[0] >= from && here[0] <= to) points.push(here);
  }
  return {...curve, xs: points.map(([x]) => x), ys: points.map(([, y]) => y)};
}

/**
 * Broken where its condition rests for a stage.
 * @param {Driver} driver
 * @param {Stage[]} stages
 */
function driverPoints({trace, stages: acting}, stages) {
  const points = trace.times.flatMap((time, at) => {
    const skipped = stages.slice(trace.stages[at - 1] ?? Infinity, trace.stages[at]);
    const rests = skipped.some((stage) => stage.end > stage.start && !acting.includes(stages.indexOf(stage)));
    return [...rests ? [[time, NaN]] : [], [time, trace.values[at]]];
  });
  return {xs: points.map(([x]) => x), ys: points.map(([, y]) => y)};
}

/**
 * One chart of the levels, one of the rain, and one for each other series.
 * @param {TimeCharts} charts
 */
function driverCharts(charts) {
  const {data: {drivers}, model} = charts.results;
  const height = 150;
  const together = [['level', 'Reservoir level', 'line'], ['rain', 'Rain', 'area']].map(([kind, label, style]) => {
    const ofKind = drivers.filter((driver) => driver.kind === kind);
    const curves = ofKind.map((driver, index) => ({
      label: ofKind.length > 1 ? `${label} on ${driver.name}` : label,
      colour: colourAt(LINE_COLOURS, index), style, ...driverPoints(driver, model.stages),
    }));
    return curves.length > 0 &&
        charts.chart(label, {name: kind, unit: ofKind[0].unit}, curves, {height, fromZero: kind === 'rain'});
  });
  const others = drivers.filter(({kind, trace}) => kind === 'series' && trace.times.length > 1).map((driver) => {
    const curve = {label: `Series ${driver.name}`, ...penAt(0), ...driverPoints(driver, model.stages)};
    if (charts.end > 0) return charts.chart('Value', driver, [curve], {height});
    const x = timeAxis(model.start, rangeOf([curve.xs]), 10);
    const y = valueAxis('Value', driver, rangeOf([curve.ys]), {count: 4});
    return chart({x, y, curves: [curve], height});
  });
  return [...together, ...others];
}
