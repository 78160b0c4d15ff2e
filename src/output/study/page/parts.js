// The pieces that the sections share.

const SAFE_COLOUR = LINE_COLOURS[0];
const FAILED_COLOUR = LINE_COLOURS[1];
const GUIDE_COLOUR = '#8a94a0';
const PURE_NUMBER = {name: '', unit: '1'};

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
 * @param {{name?: string, history?: string, unit: string}} item
 */
function valueText(value, item) {
  return value === null ? '–' : quantityText(value, quantityOf(item));
}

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
  return valueAxis(outputs[index].name, quantityOf(outputs[index]), range);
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
  return spanAxis('Run', {symbol: '', size: 1}, {low: 0, high: Math.max(count, 5)}, 5);
}

/**
 * @param {string} label
 * @param {number} most
 */
function percentAxis(label, most) {
  const ticks = roundBounds({low: 0, high: Math.min(100 * most, 100)}, 5);
  return linearAxis(label, {symbol: '%', size: 0.01}, rangeOf([ticks]), ticks);
}
