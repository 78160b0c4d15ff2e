// What the tests ask of a drawn page, and do to it.

const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((element) => element.textContent.trim());
const rows = (selector) => all(`${selector} tr`).map((row) => [...row.cells].map((cell) => cell.textContent));
const cards = () => Object.fromEntries(
    all('.card').map(({children}) => [children[0].textContent, children[1].textContent]));
const sections = () => all('section').map(({id}) => id);

/** The share of a canvas that is painted, and a checksum of its pixels. */
function picture(selector) {
  const canvas = document.querySelector(`${selector} canvas`);
  const pixels = new Uint32Array(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  return {
    painted: pixels.filter((pixel) => pixel !== 0).length / pixels.length,
    checksum: pixels.reduce((sum, pixel) => (sum * 31 + pixel) | 0, 0),
  };
}

function set(control, value) {
  control.value = value;
  for (const name of ['input', 'change']) control.dispatchEvent(new Event(name));
}

/** Moves the pointer to shares of an element's width and height. */
function point(name, element, across, down) {
  const {left, top, width, height} = element.getBoundingClientRect();
  element.dispatchEvent(new PointerEvent(name, {clientX: left + across * width, clientY: top + down * height}));
}

/** What the readout of a flat figure says at a point of the model, which is found from the ticks of its axes. */
function readoutAt(figure, x, y) {
  const plot = figure.querySelector('.plot');
  const ticks = [...plot.querySelectorAll('g > text')].filter((text) => /^[\d.]+$/.test(text.textContent));
  const place = (value, attribute, isUpright) => {
    const [first, second] = ticks.filter((tick) => tick.hasAttribute('text-anchor') === isUpright).map(
        (tick) => [Number(tick.textContent), Number(tick.getAttribute(attribute)) - (isUpright ? 4 : 0)]);
    return first[1] + (value - first[0]) / (second[0] - first[0]) * (second[1] - first[1]);
  };
  const {width, height} = plot.querySelector('svg').viewBox.baseVal;
  point('pointermove', plot, place(x, 'x', false) / width, place(y, 'y', true) / height);
  return plot.querySelector('.readout').textContent;
}

/** Tries every choice and every box, and returns the text that no reader should meet. */
function tryEverything() {
  const slips = new Set();
  const look = () => all('section:not(#case)').forEach(
      ({innerHTML}) => innerHTML.match(/NaN|undefined|Infinity|\[object/g)?.forEach((slip) => slips.add(slip)));
  look();
  for (const select of all('.field:first-of-type select, .profile select, .fracture select')) {
    for (const {value} of select.options) {
      set(select, value);
      look();
    }
  }
  for (const box of all('input[type=checkbox]')) {
    box.click();
    look();
  }
  return [...slips];
}

function answer(answers) {
  const holder = document.body.appendChild(document.createElement('pre'));
  Object.assign(holder, {id: 'answers', textContent: JSON.stringify(answers)});
}
