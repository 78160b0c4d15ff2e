// Scales for charts: linear, logarithmic and by the calendar.

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {(value: number) => number} share From 0 at its start to 1 at its end.
 * @property {{value: number, label: string}[]} ticks
 * @property {(value: number) => string} text
 */

/**
 * The least of 1, 2 and 5 times a power of ten that is not below `step`.
 * @param {number} step
 */
function roundStep(step) {
  const power = 10 ** Math.floor(Math.log10(step));
  return power * ([1, 2, 5].find((factor) => factor * power >= step * (1 - 1e-9)) ?? 10);
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
function multiplesWithin(low, high, step) {
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({length: Math.floor(high / step + 1e-6) - first + 1}, (_, index) => (first + index) * step + 0);
}

/**
 * Round values that span a range in at most about `count` steps. A range that is all but constant is widened, so that
 * rounding noise does not fill a plot.
 * @param {Interval} range
 * @param {number} count
 * @param {number} leastStep
 */
function roundBounds(range, count, leastStep = 0) {
  let {low, high} = range.low <= range.high ? range : {low: 0, high: 0};
  if (high - low <= 1e-6 * magnitudeOf(range)) {
    const margin = 0.05 * Math.abs(low);
    [low, high] = margin > 0 ? [low - margin, high + margin] : [0, 1];
  }
  const step = Math.max(roundStep((high - low) / count), leastStep);
  return multiplesWithin(step * Math.floor(low / step + 0.02), step * Math.ceil(high / step - 0.02), step);
}

/**
 * @param {string} label
 * @param {DisplayUnit} unit
 * @param {Interval} range In `unit`, like the ticks.
 * @param {number[]} ticks
 * @returns {Axis}
 */
function linearAxis(label, unit, {low, high}, ticks) {
  return {
    title: titleIn(label, unit),
    share: (value) => (value / unit.size - low) / (high - low),
    ticks: ticks.map((tick) => ({value: tick * unit.size, label: plainText(tick)})),
    text: (value) => textIn(value, unit, 4),
  };
}

/**
 * Ends on round values.
 * @param {string} label
 * @param {Quantity} quantity
 * @param {Interval} range
 * @param {{suffix?: string, count?: number, leastStep?: number}} options
 */
function valueAxis(label, quantity, range, {suffix = '', count = 5, leastStep = 0} = {}) {
  const unit = displayUnit(quantity, magnitudeOf(range), suffix);
  const ticks = roundBounds({low: range.low / unit.size, high: range.high / unit.size}, count, leastStep);
  return linearAxis(label, unit, rangeOf([ticks]), ticks);
}

/**
 * Ends where the range does.
 * @param {string} label
 * @param {DisplayUnit} unit
 * @param {Interval} range
 * @param {number} count
 */
function spanAxis(label, unit, range, count) {
  const [low, high] = [range.low / unit.size, range.high / unit.size];
  return linearAxis(label, unit, {low, high}, multiplesWithin(low, high, roundStep((high - low) / count)));
}

/**
 * @param {string} label
 * @param {Interval} range Of seconds, above 0.
 * @param {number} count
 * @returns {Axis}
 */
function logTimeAxis(label, range, count) {
  const marks = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 60, 600, 3600, 6 * 3600, DAY, 10 * DAY, 100 * DAY];
  for (let years = 1; years <= 1e9; years *= 10) marks.push(years * YEAR);
  const low = Math.max(...marks.filter((mark) => mark <= range.low * 1.001), Math.min(marks[0], range.low));
  const high = Math.max(range.high, marks.find((mark) => mark > low) ?? 10 * low);
  const within = marks.filter((mark) => mark >= low && mark <= high * 1.001);
  const text = (/** @type {number} */ mark) => mark === YEAR ? '1 yr' : mark === 3600 ? '1 h' : durationText(mark);
  const ticks = within.filter((_, index) => index % Math.ceil(within.length / count) === 0);
  return {
    title: `${label} (logarithmic)`,
    share: (value) => Math.log(value / low) / Math.log(high / low),
    ticks: ticks.map((value) => ({value, label: text(value)})),
    text: durationText,
  };
}

/**
 * Runs of seconds or of ages read better by their own clock.
 * @param {?number} start
 * @param {number} duration
 */
function isDated(start, duration) {
  return start !== null && duration >= 3600 && duration <= 1000 * YEAR;
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

/** @param {number} seconds Since 1970. Dates have no time zone. */
function dateParts(seconds) {
  const date = new Date(Math.round(seconds / 60) * 60000);
  const clock = [date.getUTCHours(), date.getUTCMinutes()].map((part) => String(part).padStart(2, '0')).join(':');
  return {year: date.getUTCFullYear(), month: date.getUTCMonth(), day: date.getUTCDate(), clock};
}

/** @param {number} seconds Since 1970. */
function dateText(seconds) {
  const {year, month, day, clock} = dateParts(seconds);
  return `${day} ${MONTHS[month]} ${year}${clock === '00:00' ? '' : ' ' + clock}`;
}

/**
 * @param {number} from Seconds since 1970.
 * @param {number} to
 * @param {number} count
 */
function dateTicks(from, to, count) {
  const least = (to - from) / count;
  const step = [600, 1800, 3600, 10800, 21600, 43200, DAY, 2 * DAY, 7 * DAY, 14 * DAY].find((one) => one >= least);
  if (step) {
    const origin = step > DAY ? Math.ceil(from / DAY) * DAY : 0;
    return multiplesWithin(from - origin, to - origin, step).map((offset) => {
      const {month, day, clock} = dateParts(origin + offset);
      return {value: origin + offset, label: clock === '00:00' ? `${day} ${MONTHS[month]}` : clock};
    });
  }
  const months = [1, 2, 3, 6, 12].find((one) => one * YEAR / 12 >= least) ?? 12 * roundStep(least / YEAR);
  const [first, last] = [from, to].map(dateParts).map(({year, month}) => 12 * year + month);
  return multiplesWithin(first, last, months).map((index) => {
    const [year, month] = [Math.floor(index / 12), index % 12];
    const value = new Date(0).setUTCFullYear(year, month, 1) / 1000;
    return {value, label: months < 12 ? `${MONTHS[month]} ${year}` : `${year}`};
  }).filter(({value}) => value >= from);
}

/**
 * @param {?number} start The date of time 0.
 * @param {Interval} range
 * @param {number} count
 * @returns {Axis}
 */
function timeAxis(start, range, count) {
  const {low, high} = range;
  if (start === null || !isDated(start, high - low)) {
    return spanAxis('Time', displayUnit({name: 'time', unit: 's'}, magnitudeOf(range)), range, count);
  }
  const years = [...new Set([low, high].map((time) => dateParts(start + time).year))];
  return {
    title: `Date (${years.join(' to ')})`,
    share: (time) => (time - low) / (high - low),
    ticks: dateTicks(start + low, start + high, count).map(({value, label}) => ({value: value - start, label})),
    text: (time) => dateText(start + time),
  };
}
