// Palettes, and the banded scale of a field. Ramps darken steadily, so that they survive printing in grey.

/** @typedef {number[]} Rgb */

const LINE_COLOURS = ['#1668a8', '#d2541c', '#26865a', '#8b4aa8', '#b58900', '#c2356b', '#1596a8', '#5d6773'];
const GROUND_COLOURS = ['#e3cd9e', '#aab4bd', '#b7cc9c', '#d9a88c', '#c5b3d1', '#9cc7c2', '#c2a878', '#e6b8c2'];
const RANK_COLOURS = ['#a9cbe8', '#f5c08f', '#a8d8b0', '#d5b8e3', '#eddc8e', '#eeaebb', '#9edbdd', '#c9c2b4'];
const WATER_COLOUR = '#0b62c4';
const INK_COLOUR = '#1d2733';

const RAMPS = {
  warm: ['#fdf5d8', '#fbd588', '#f5a052', '#e0653c', '#b03448', '#66194f'],
  cool: ['#eef7f0', '#bfe4d8', '#7cc6cd', '#429dc4', '#2b6cae', '#233c80'],
  dry: ['#f8f1e1', '#ead5a8', '#d4b074', '#b3874a'],
  time: ['#e8b23a', '#5cab6b', '#2489a8', '#2c2a78'],
};

/**
 * @param {string[]} palette
 * @param {number} index
 */
function colourAt(palette, index) {
  return palette[index % palette.length];
}

/** @param {string} hex */
function rgbOf(hex) {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}

/** @param {Rgb} rgb */
function cssOf(rgb) {
  return `rgb(${rgb.map(Math.round).join(',')})`;
}

/**
 * @param {string[]} ramp
 * @param {number} share From 0 to 1.
 */
function alongRamp(ramp, share) {
  const position = share * (ramp.length - 1);
  const stop = Math.min(Math.floor(position), ramp.length - 2);
  const next = rgbOf(ramp[stop + 1]);
  return rgbOf(ramp[stop]).map((part, index) => part + (position - stop) * (next[index] - part));
}

/** Bands of colour between round values: pale near zero, and in another hue below it. */
class ColourScale {
  /**
   * @param {Quantity & {label: string}} field
   * @param {Interval} range
   */
  constructor(field, range) {
    this.unit = displayUnit(field, magnitudeOf(range));
    this.title = titleIn(field.label, this.unit);
    this.bounds = roundBounds({low: range.low / this.unit.size, high: range.high / this.unit.size}, 16);
    const {low, high} = rangeOf([this.bounds]);
    const isWater = /pressure|head|saturation|water|flux|flow|aperture/.test(field.name);
    const [above, below] = isWater ? [RAMPS.cool, RAMPS.dry] : [RAMPS.warm, RAMPS.cool];
    const nearest = Math.min(Math.max(low, 0), high);
    const reach = Math.max(high - nearest, nearest - low);
    this.colours = this.bounds.slice(1).map((top, band) => {
      const middle = (top + this.bounds[band]) / 2;
      return alongRamp(middle > 0 ? above : below, Math.abs(middle - nearest) / reach);
    });
  }

  /**
   * The whole part is the index of the band.
   * @param {number} value
   */
  bandOf(value) {
    return (value / this.unit.size - this.bounds[0]) / (this.bounds[1] - this.bounds[0]);
  }

  bar() {
    const [left, length] = [150, FULL_WIDTH - 300];
    const bandWidth = length / this.colours.length;
    const labels = this.bounds.map(plainText);
    const every = Math.ceil((7 * Math.max(...labels.map((label) => label.length)) + 10) / bandWidth);
    const zero = Math.max(this.bounds.indexOf(0), 0);
    return svg('svg', {'viewBox': `0 0 ${FULL_WIDTH} 48`, 'class': 'colour-bar', 'text-anchor': 'middle'},
        svg('text', {x: FULL_WIDTH / 2, y: 12}, this.title),
        ...this.colours.map((rgb, band) =>
          svg('rect', {x: left + band * bandWidth, y: 18, width: bandWidth + 0.5, height: 12, fill: cssOf(rgb)})),
        svg('rect', {class: 'frame', x: left, y: 18, width: length, height: 12}),
        ...labels.map((label, index) =>
          (index - zero) % every === 0 && svg('text', {x: left + index * bandWidth, y: 44}, label)));
  }
}
