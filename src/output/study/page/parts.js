// The pieces that the sections share.

const SAFE_COLOUR = LINE_COLOURS[0];
const FAILED_COLOUR = LINE_COLOURS[1];
const GUIDE_COLOUR = '#8a94a0';
const PURE_NUMBER = {shown: {symbol: '', size: 1}};

/**
 * @param {string} label
 * @param {string} value
 * @param {string} detail
 */
function figureCard(label, value, detail) {
  return html('div', {class: 'card'}, html('div', {class: 'label'}, label), html('div', {class: 'value'}, value),
              html('div', {class: 'detail'}, detail));
}

/** @param {?number} share */
function percentText(share) {
  return `${numberText(share === null ? null : 100 * share)} %`;
}

/**
 * @param {?number} value
 * @param {{shown: DisplayUnit}} item
 */
function valueText(value, {shown}) {
  return value === null ? '–' : textIn(value, shown, shown.symbol === 'm' ? 4 : 3);
}

/**
 * Ends on round values.
 * @param {string} label
 * @param {{shown: DisplayUnit}} item
 * @param {Interval} range
 * @param {number} count
 */
function itemAxis(label, {shown}, {low, high}, count = 5) {
  const ticks = roundBounds({low: low / shown.size, high: high / shown.size}, count);
  return linearAxis(label, shown, rangeOf([ticks]), ticks);
}

/**
 * @template Row
 * @param {string} label
 * @param {{shown: DisplayUnit}} item
 * @param {(row: Row) => ?number} read
 * @returns {Column<Row>}
 */
function itemColumn(label, {shown}, read) {
  return {title: titleIn(label, shown), isNumber: true, cell: (row) => numberText((read(row) ?? NaN) / shown.size, 4)};
}

/**
 * Each row is in its own unit.
 * @template {{name: string, shown: DisplayUnit}} Item
 * @param {string} title
 * @param {(item: Item) => ?number} read
 * @returns {Column<Item>}
 */
function valueColumn(title, read) {
  return {title, isNumber: true, cell: (item) => valueText(read(item), item)};
}

/** @type {Column<StudyParameter>} */
const KEY_COLUMN = {title: 'Parameter', cell: ({name}) => name};
/** @type {Column<StudyOutput>} */
const OUTPUT_COLUMN = {title: 'Output', cell: ({name}) => name};

/**
 * @param {?number} value
 * @param {number} decimals
 */
function fixedText(value, decimals) {
  return value === null ? '–' : (Number(value.toFixed(decimals)) + 0).toFixed(decimals).replace('-', '−');
}

/** @param {Child[]} figures */
function sideBySide(...figures) {
  return html('div', {class: 'pair'}, ...figures);
}

/**
 * @param {?number} share Of the column's width.
 * @param {string} colour
 */
function shareBar(share, colour = SAFE_COLOUR) {
  const width = 100 * Math.min(Math.max(share || 0, 0), 1);
  return html('div', {class: 'bar', style: `width: ${width}%; background: ${colour}`});
}

/**
 * @param {StudyData} study
 * @param {number} index
 * @param {Iterable<number>[]} lists
 */
function outputAxis({outputs, failure}, index, lists) {
  const range = rangeOf([...lists, failure?.output === index ? [failure.value] : []]);
  return itemAxis(outputs[index].name, outputs[index], range);
}

/**
 * The limit as a level line, if it is on this output.
 * @param {StudyData} study
 * @param {number} index
 * @param {Interval} across
 * @returns {Curve[]}
 */
function limitCurves({failure}, index, {low, high}) {
  if (failure?.output !== index) return [];
  return [{label: 'Limit', colour: INK_COLOUR, style: 'dashed', xs: [low, high], ys: [failure.value, failure.value]}];
}

/** @param {number} count */
function runAxis(count) {
  return spanAxis('Run', PURE_NUMBER.shown, {low: 0, high: Math.max(count, 5)}, 5);
}

/**
 * @param {string} label
 * @param {number} most
 */
function percentAxis(label, most) {
  const ticks = roundBounds({low: 0, high: Math.min(100 * most, 100)}, 5);
  return linearAxis(label, {symbol: '%', size: 0.01}, rangeOf([ticks]), ticks);
}
