// Reads the arrays that packing.cpp writes.

const DIGIT_VALUES = new Uint8Array(128);
[...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].forEach((digit, value) => {
  DIGIT_VALUES[digit.charCodeAt(0)] = value;
});

/** @param {Packed} packed */
function unpackIntegers({count, digits, codes}) {
  const numbers = new Int32Array(count);
  for (let item = 0, at = 0; item < count; ++item) {
    for (let digit = 0; digit < digits; ++digit) {
      numbers[item] = numbers[item] * 64 + DIGIT_VALUES[codes.charCodeAt(at++)];
    }
  }
  return numbers;
}

/**
 * NaN stands for a missing value.
 * @param {Packed} packed
 */
function unpackReals(packed) {
  const low = packed.low ?? NaN;
  const numbers = new Float64Array(packed.count).fill(low);
  if (packed.digits === 0) return numbers;
  const gapCode = 64 ** packed.digits - 1;
  const step = ((packed.high ?? NaN) - low) / (gapCode - 1);
  unpackIntegers(packed).forEach((code, item) => {
    numbers[item] = code === gapCode ? NaN : low + code * step;
  });
  return numbers;
}
