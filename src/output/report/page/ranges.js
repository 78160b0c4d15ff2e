// What a list of numbers spans.

/** @typedef {{low: number, high: number}} Interval */

/**
 * Of all the numbers that are not NaN; low is above high if there are none.
 * @param {Iterable<number>[]} lists
 * @returns {Interval}
 */
function rangeOf(lists) {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return {low, high};
}

/** @param {Interval} range */
function magnitudeOf({low, high}) {
  return low <= high ? Math.max(Math.abs(low), Math.abs(high)) : 0;
}

/**
 * Each number once, rising.
 * @param {Iterable<number>} numbers
 */
function distinct(numbers) {
  return [...new Set(numbers)].sort((a, b) => a - b);
}
