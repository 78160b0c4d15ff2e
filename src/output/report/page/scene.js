// A figure of the model: a canvas for its faces and lines, under an SVG for its axes and labels.

/** @typedef {{colour: string, width: number}} Pen */

class Scene {
  /**
   * @param {Results} results
   * @param {number} width
   * @param {(scene: Scene) => void} draw Draws all that the scene shows, whenever it has to.
   */
  constructor(results, width, draw) {
    this.results = results;
    this.width = width;
    this.drawContent = draw;
    this.view = results.views[0];
    this.bearing = firstBearing(this.view);
    /** @type {?{x: number, y: number, bearing: Bearing}} Where a drag began. */
    this.grip = null;
    /** @type {?Raster} */
    this.cachedRaster = null;
    /** @type {?(point: number[]) => string} */
    this.describe = null;
    this.canvas = html('canvas');
    this.context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d', {willReadFrequently: true}));
    this.overlay = svg('svg');
    this.readout = html('div', {class: 'readout'});
    this.element = html('div', {class: 'plot'}, this.canvas, this.overlay, this.readout);
    this.listen();
  }

  get raster() {
    // Sharp for fine screens and paper, but quick while it turns.
    this.cachedRaster ??= new Raster(this.view, this.newCamera(), this.width, this.grip ? 1 : 2);
    return this.cachedRaster;
  }

  get camera() {
    return this.raster.camera;
  }

  newCamera() {
    const {view, width} = this;
    if (!view.isFlat) return turnedCamera(view, width, this.bearing);
    // Water may stand above the model, but a deep lake must not dwarf it.
    const {low, high} = view.bounds[view.axes[1]];
    const levels = this.results.data.frames.flatMap((frame) => frame.levels.map(({level}) => level));
    const surfaces = levels.filter((level) => level > high && level < 2 * high - low);
    const marks = surfaces.map((level) => view.bounds.map((span, axis) => axis === view.axes[1] ? level : span.low));
    return flatCamera(view, width, marks);
  }

  /** @param {View} view */
  show(view) {
    if (view !== this.view) this.cachedRaster = null;
    this.view = view;
    this.draw();
  }

  draw() {
    const {camera, raster} = this;
    Object.assign(this.canvas, {width: raster.columns, height: raster.rows});
    this.context.scale(raster.density, raster.density);
    if (this.view.isWindow) {
      const {left, right, top, bottom} = camera.box;
      this.context.rect(left, top, right - left, bottom - top);
      this.context.clip();
    }
    this.overlay.setAttribute('viewBox', `0 0 ${this.width} ${camera.height}`);
    this.overlay.replaceChildren(this.view.isFlat ? sceneAxes(this) : sceneTriad(this));
    this.element.classList.toggle('turns', !this.view.isFlat);
    this.drawContent(this);
  }

  listen() {
    this.element.addEventListener('pointerdown', (event) => {
      if (this.view.isFlat) return;
      this.grip = {x: event.clientX, y: event.clientY, bearing: this.bearing};
      if (event.isTrusted) this.element.setPointerCapture(event.pointerId);
    });
    for (const name of ['pointerup', 'pointercancel']) this.element.addEventListener(name, () => this.release());
    this.element.addEventListener('pointerleave', () => this.readout.textContent = '');
    this.element.addEventListener('pointermove', (event) => {
      const {grip} = this;
      this.readout.textContent = (!grip && this.describe?.(pointerIn(event, this.element, this.width))) || '';
      if (grip) this.turn(grip.bearing, event.clientX - grip.x, event.clientY - grip.y);
    });
  }

  release() {
    if (!this.grip) return;
    this.grip = null;
    this.cachedRaster = null;
    this.draw();
  }

  /**
   * @param {Bearing} from
   * @param {number} across Pixels dragged.
   * @param {number} down
   */
  turn(from, across, down) {
    const radiansPerPixel = 0.008;
    const elevation = Math.min(Math.max(from.elevation + down * radiansPerPixel, -Math.PI / 2), Math.PI / 2);
    this.bearing = {azimuth: from.azimuth - across * radiansPerPixel, elevation};
    this.cachedRaster = null;
    this.draw();
  }

  /** @param {(cell: number) => ?Rgb} colourOf */
  fillCells(colourOf) {
    const colours = this.view.area.cells.map(colourOf);
    this.context.putImageData(this.raster.paint((cell) => colours[cell]), 0, 0);
  }

  /**
   * Leaves out those that the surface hides.
   * @param {number[][][]} segments Pairs of the model's points.
   * @param {Pen} pen
   */
  strokeSegments(segments, pen) {
    const placed = segments.map((ends) => ends.map(this.camera.project));
    this.strokePlaced(placed.filter(([from, to]) => this.raster.isVisible(between(from, to, 0.5))), pen);
  }

  /**
   * @param {number[][][]} segments Pairs of the drawing's points.
   * @param {Pen} pen
   */
  strokePlaced(segments, {colour, width}) {
    const {context} = this;
    Object.assign(context, {strokeStyle: colour, lineWidth: width, lineCap: 'round'});
    // One long path that crosses itself is slow to draw.
    const batch = 200;
    for (let first = 0; first < segments.length; first += batch) {
      context.beginPath();
      for (const [from, to] of segments.slice(first, first + batch)) {
        context.moveTo(from[0], from[1]);
        context.lineTo(to[0], to[1]);
      }
      context.stroke();
    }
  }

  strokeOutline() {
    const {outline} = this.view;
    for (const [flag, width] of [[BETWEEN_REGIONS, 0.7], [0, 1.1]]) {
      const cells = outline.cells.filter((cell) => (outline.flags[cell] & BETWEEN_REGIONS) === flag);
      this.strokeSegments(cells.map((cell) => outline.pointsOf(cell)), {colour: INK_COLOUR, width});
    }
  }

  /** What a reader must know of how the view is drawn. */
  remarks() {
    const {spacing} = this.view.area;
    return [
      ...this.camera.stretch.map((factor, index) =>
        factor > 1 ? `The ${index ? 'vertical' : 'horizontal'} scale is exaggerated ${plainText(factor)} times.` : ''),
      spacing > 0 ? `Detail finer than about ${numberText(spacing, 2)} m is merged in this drawing.` : '',
    ].filter(Boolean).join(' ');
  }
}
