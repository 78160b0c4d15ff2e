// Numbers as an engineer reads them.

/** @typedef {{name: string, unit: string}} Quantity */
/** @typedef {{symbol: string, size: number}} DisplayUnit `size` is one of it, in SI. */

const DAY = 86400;
const YEAR = 365.25 * DAY;

/**
 * By SI unit: the units to show, each with its size and the SI value up to which it serves.
 * @type {Record<string, [string, number, number][]>}
 */
const UNIT_LADDERS = {
  'm': [['µm', 1e-6, 1e-5], ['mm', 1e-3, 2], ['m', 1, Infinity]],
  'Pa': [['Pa', 1, 1e3], ['kPa', 1e3, 3e6], ['MPa', 1e6, Infinity]],
  'Pa m^0.5': [['kPa √m', 1e3, 1e5], ['MPa √m', 1e6, Infinity]],
  'N': [['N', 1, 1e3], ['kN', 1e3, 3e6], ['MN', 1e6, 1e10], ['GN', 1e9, Infinity]],
  'm/s': [['mm/yr', 1e-3 / YEAR, 1e-4 / DAY], ['mm/d', 1e-3 / DAY, 1 / DAY],
          ['m/d', 1 / DAY, 1e-2], ['m/s', 1, Infinity]],
  'm/s of ground': [['µm/s', 1e-6, 1e-4], ['mm/s', 1e-3, 1], ['m/s', 1, Infinity]],
  'm3/s': [['L/d', 1e-3 / DAY, 1 / DAY], ['m³/d', 1 / DAY, 0.05], ['m³/s', 1, Infinity]],
  'm2/s': [['L/d per m', 1e-3 / DAY, 1 / DAY], ['m²/d', 1 / DAY, 0.05], ['m²/s', 1, Infinity]],
  'm3': [['L', 1e-3, 0.1], ['m³', 1, Infinity]],
  's': [['ms', 1e-3, 0.1], ['s', 1, 180], ['min', 60, 7200], ['h', 3600, DAY],
        ['d', DAY, 2 * YEAR], ['yr', YEAR, Infinity]],
  'J': [['J', 1, 1e3], ['kJ', 1e3, 1e6], ['MJ', 1e6, 1e9], ['GJ', 1e9, Infinity]],
  'W': [['mW', 1e-3, 0.1], ['W', 1, 3e3], ['kW', 1e3, 3e6], ['MW', 1e6, Infinity]],
  'kg': [['mg', 1e-6, 1e-3], ['g', 1e-3, 1], ['kg', 1, 1e4], ['t', 1e3, Infinity]],
  'kg/s': [['mg/d', 1e-6 / DAY, 1e-3 / DAY], ['g/d', 1e-3 / DAY, 1 / DAY], ['kg/d', 1 / DAY, 0.1], ['kg/s', 1, Infinity]],
  'kg/m3': [['µg/L', 1e-6, 1e-3], ['mg/L', 1e-3, 0.5], ['kg/m³', 1, Infinity]],
  'J/(m3 K)': [['MJ/(m³ K)', 1e6, Infinity]],
  'B': [['MB', 1e6, 1e9], ['GB', 1e9, Infinity]],
};

/** @type {Record<string, string>} */
const UNIT_SYMBOLS = {'1': '', 'degree': '°', 'degC': '°C'};

/** Quantities that keep their SI unit, however small they are. */
const PLAIN_QUANTITIES = ['head', 'level'];

/**
 * @param {Quantity} quantity
 * @param {number} magnitude The largest that is to be shown.
 * @param {string} suffix
 * @returns {DisplayUnit}
 */
function displayUnit({name, unit}, magnitude, suffix = '') {
  const kind = /^(v[xyz]|velocity)$/.test(name) ? 'm/s of ground' : unit;
  const ladder = PLAIN_QUANTITIES.includes(name) || magnitude === 0 ? undefined : UNIT_LADDERS[kind];
  const rung = ladder?.find(([, , limit]) => magnitude < limit);
  const symbol = rung?.[0] ?? UNIT_SYMBOLS[unit] ?? unit.replace(/2/g, '²').replace(/3/g, '³');
  return {symbol: symbol + suffix, size: rung?.[1] ?? 1};
}

/**
 * With all its digits, but for those of rounding.
 * @param {number} value
 */
function plainText(value) {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(12));
  return (size > 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded)).replace(/-/g, '−');
}

/**
 * @param {?number | undefined} value
 * @param {number} digits Significant; whole numbers of ordinary size keep all theirs.
 */
function numberText(value, digits = 3) {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size >= 1e4 && size < 1e12) return Math.round(value).toLocaleString('en-GB').replace('-', '−');
  return plainText(size >= 10 ** digits && size < 1e4 ? Math.round(value) : Number(value.toPrecision(digits)));
}

/**
 * @param {number} value
 * @param {DisplayUnit} unit
 * @param {number} [digits]
 */
function textIn(value, unit, digits) {
  return `${numberText(value / unit.size, digits)} ${unit.symbol}`.trim();
}

/**
 * @param {number} value
 * @param {Quantity} quantity
 * @param {string} [suffix]
 */
function quantityText(value, quantity, suffix) {
  const digits = PLAIN_QUANTITIES.includes(quantity.name) ? 5 : 3;
  return textIn(value, displayUnit(quantity, Math.abs(value), suffix), digits);
}

/** @param {number} seconds */
function durationText(seconds) {
  return quantityText(seconds, {name: 'time', unit: 's'});
}

/**
 * @param {string} label
 * @param {DisplayUnit} unit
 */
function titleIn(label, unit) {
  return unit.symbol ? `${label} (${unit.symbol})` : label;
}

/**
 * A table's column in one unit.
 * @template Row
 * @param {string} label
 * @param {Quantity} quantity
 * @param {Row[]} rows
 * @param {(row: Row) => number | undefined} read
 * @param {string} [suffix]
 * @returns {Column<Row>}
 */
function quantityColumn(label, quantity, rows, read, suffix) {
  const magnitude = magnitudeOf(rangeOf([rows.map((row) => read(row) ?? NaN)]));
  const unit = displayUnit(quantity, magnitude, suffix);
  return {title: titleIn(label, unit), isNumber: true, cell: (row) => cellText(read(row) ?? NaN, unit, magnitude)};
}

/**
 * Rounding noise reads as 0.
 * @param {number} value
 * @param {DisplayUnit} unit
 * @param {number} magnitude Of the values beside it.
 */
function cellText(value, unit, magnitude) {
  return numberText(Math.abs(value) < 1e-9 * magnitude ? 0 : value / unit.size, 4);
}

/**
 * @param {number} count
 * @param {string} noun
 */
function countText(count, noun) {
  return `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;
}
