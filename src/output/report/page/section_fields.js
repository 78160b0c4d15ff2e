// Fields on the model, at the time that a slider sets.

/** @typedef {{frame: Frame, fitsFrame: boolean, showsWater: boolean}} FieldSettings */

class FieldFigure {
  /**
   * @param {Results} results
   * @param {FieldSettings} settings Shared by the figures.
   * @param {Field} field
   * @param {View} view
   */
  constructor(results, settings, field, view) {
    this.results = results;
    this.settings = settings;
    this.field = field;
    this.view = view;
    this.title = html('div', {class: 'figure-title'});
    this.key = html('div');
    this.scene = new Scene(results, FULL_WIDTH, (scene) => this.draw(scene));
    const controls = html('div', {class: 'controls'},
        chooser('Field', results.fields, field, (chosen) => {
          this.field = chosen;
          this.scene.draw();
        }),
        results.dimension === 3 && chooser('View', results.shownViews, view, (chosen) => {
          this.view = chosen;
          this.refresh();
        }));
    this.element = html('figure', {class: 'scene field'}, html('div', {class: 'heading-row'}, this.title, controls),
                        this.scene.element, this.key);
    this.refresh();
  }

  refresh() {
    this.scene.show(this.results.shapes.viewIn(this.view, this.settings.frame));
  }

  /** Over a whole stage, so that its times can be compared. */
  range() {
    const {frame, fitsFrame} = this.settings;
    const frames = fitsFrame ? [frame] : this.results.data.frames.filter(({stage}) => stage === frame.stage);
    return rangeOf(frames.map(
        (one) => one.drawing ? this.field.valuesIn(one) : this.view.own(this.field.valuesIn(one))));
  }

  /** @param {Scene} scene */
  draw(scene) {
    const {field, settings: {frame, showsWater}} = this;
    const {view, raster} = scene;
    const values = view.own(field.valuesIn(frame));
    const range = this.range();
    const scale = new ColourScale(field, range);
    scene.context.putImageData(raster.paintField(values, scale), 0, 0);
    const hasArrows = view.isFlat && field.components.length > 0 && !frame.hasMoved;
    if (hasArrows) markArrows(scene, field.components.map((part) => view.own(part.valuesIn(frame))), range.high);
    const marks = [...showsWater ? drawWater(scene, frame) : [], ...markBars(scene, frame.stage)];
    scene.strokeOutline();
    if (!frame.hasMoved) markProbes(scene);
    scene.describe = (point) => {
      const value = raster.valueAt(point, values);
      return Number.isNaN(value) ? '' : textIn(value, scale.unit);
    };
    const {low, high} = rangeOf([values]);
    const [least, greatest] = [low, high].map(
        (value) => textIn(Math.abs(value) < 1e-3 * (high - low) ? 0 : value, scale.unit));
    const caption = sentences(view.label && `${view.label}.`, `From ${least} to ${greatest}.`,
                              hasArrows && 'Arrows show the direction.',
                              frame.hasMoved && view.isWindow && 'The blocks are drawn where they lie, to scale.',
                              scene.remarks());
    this.title.textContent = `${field.label}: ${this.results.frameText(frame)}`;
    this.key.replaceChildren(
        scale.bar(), html('div', {class: 'heading-row'}, legend(marks), html('figcaption', {}, caption)));
  }
}

/**
 * A slider over the frames, and a button that plays them.
 * @param {Results} results
 * @param {(frame: Frame) => void} choose
 */
function timeControls(results, choose) {
  const {frames} = results.data;
  const last = frames.length - 1;
  const slider = html('input', {'type': 'range', 'min': 0, 'max': last, 'value': last, 'aria-label': 'Time'});
  const label = html('output', {}, results.frameText(frames[last]));
  const button = html('button', {type: 'button'}, 'Play');
  let timer = 0;
  const show = (/** @type {number} */ index) => {
    slider.valueAsNumber = index;
    label.textContent = results.frameText(frames[index]);
    choose(frames[index]);
  };
  const stop = () => {
    clearTimeout(timer);
    timer = 0;
    button.textContent = 'Play';
  };
  const play = (/** @type {number} */ index) => {
    show(index);
    button.textContent = 'Pause';
    timer = setTimeout(() => index < last ? play(index + 1) : stop(), 250);
  };
  button.addEventListener('click', () => timer ? stop() : play((slider.valueAsNumber + 1) % frames.length));
  slider.addEventListener('input', () => {
    stop();
    show(slider.valueAsNumber);
  });
  return html('div', {class: 'controls time'}, button, slider, label);
}

/**
 * Whether a field has all but died away by the last frame, so that the colours of its stage would show nothing of it.
 * @param {Field} field
 * @param {Frame[]} frames
 */
function hasFaded(field, frames) {
  const ofStage = frames.filter(({stage}) => stage === frames.at(-1)?.stage).map((frame) => field.valuesIn(frame));
  const [whole, last] = [rangeOf(ofStage), rangeOf(ofStage.slice(-1))];
  return last.high - last.low < 0.3 * (whole.high - whole.low);
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function fieldSection(results) {
  const {frames, outputTimes} = results.data;
  if (frames.length === 0 || results.fields.length === 0) return [];
  const fields = leadingFields(results.fields);
  const isFitted = fields.some((field) => hasFaded(field, frames));
  const settings = {frame: frames[frames.length - 1], fitsFrame: isFitted, showsWater: true};
  const views = results.shownViews;
  const figures = fields.map((field, index) => new FieldFigure(results, settings, field, views[index] ?? views[0]));
  const change = (/** @type {Partial<FieldSettings>} */ changes) => {
    Object.assign(settings, changes);
    for (const figure of figures) figure.refresh();
  };
  const hasWater = settings.frame.levels.length > 0 || 'pore_pressure' in settings.frame.fields;
  return [
    frames.length > 1 && timeControls(results, (frame) => change({frame})),
    html('div', {class: 'controls'},
        frames.length > 1 && checkbox('Fit the colours to each time', isFitted, (fitsFrame) => change({fitsFrame})),
        results.shapes.focus && checkbox('Only the ground around the fractures', true, (zooms) => {
          results.shapes.zooms = zooms;
          change({});
        }),
        hasWater && checkbox('Show the water table and the reservoir', true, (showsWater) => change({showsWater}))),
    ...figures.map(({element}) => element),
    frames.length < outputTimes &&
        note(`The report holds ${frames.length} of the run’s ${numberText(outputTimes)} output times.`),
  ];
}
