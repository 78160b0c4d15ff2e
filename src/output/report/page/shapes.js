// The geometry of each frame: with the fractures that have grown, and the blocks where they have moved to.

/** @typedef {{views: View[], fractures: ?(Mesh | View)}} Shape */

/** Of the model's size: how far beyond it the figures follow blocks that leave. */
const FURTHEST_FOLLOWED = 0.75;

/**
 * @param {{views: PackedView[], fractures?: {mesh: PackedMesh}}} drawing
 * @param {number} dimension
 * @returns {Shape} The fractures are segments in 2D, and in 3D a view of their own. A cell's flags are its place among
 *     a frame's values.
 */
function unpackShape({views, fractures}, dimension) {
  let firstVertex = 0;
  const packed = fractures?.mesh;
  return {
    views: views.map((own) => {
      const view = new View(own, firstVertex);
      firstVertex += view.area.vertexCount;
      return view;
    }),
    fractures: !packed?.flags.count ? null : dimension === 2 ? new Mesh(packed, 2) :
        new View({kind: 'surface', axis: 2, position: 0, area: packed, outline: packed}, 0),
  };
}

/**
 * @template T
 * @param {T & object} original
 * @param {Partial<T>} changes
 * @returns {T}
 */
function changed(original, changes) {
  return Object.assign(Object.create(Object.getPrototypeOf(original)), original, changes);
}

class Shapes {
  /** @param {Results} results */
  constructor(results) {
    this.results = results;
    /** @type {WeakMap<Frame, Shape>} */
    this.grown = new WeakMap();
    /** Whether the figures show only the ground around the fractures that grow. */
    this.zooms = false;
    this.focus = this.aroundGrowth();
    this.zooms = Boolean(this.focus);
    this.reach = this.aroundMotion();
  }

  /**
   * As the fractures are in a frame, but unmoved.
   * @param {Frame} frame
   * @returns {Shape}
   */
  of(frame) {
    if (frame.drawing && !this.grown.has(frame)) this.grown.set(frame, unpackShape(frame.drawing, 2));
    return this.grown.get(frame) ?? this.results;
  }

  /**
   * What one of the model's first views has become in a frame. Sections of a 3D model stay as they were cut.
   * @param {View} first
   * @param {Frame} frame
   * @param {boolean} moves
   */
  viewIn(first, frame, moves = true) {
    const index = this.results.views.indexOf(first);
    const view = this.of(frame).views[index];
    if (index > 0) return view;
    const bounds = (moves && this.reach) || (this.zooms && this.focus);
    if (!bounds) return view;
    if (!moves || !frame.hasMoved) return changed(view, {bounds, isWindow: true});
    const coordinates = this.placesIn(frame);
    const area = changed(view.area, {
      coordinates, points: view.area.points.map((_, vertex) => coordinates.map((values) => values[vertex])),
    });
    return changed(view, {area, bounds, isWindow: true, hasMoved: true, outline: changed(view.outline, {cells: []}),
                          normals: view.isFlat ? [] : area.unitNormals()});
  }

  /** @param {Frame} frame */
  placesIn(frame) {
    const [view] = this.of(frame).views;
    return view.area.coordinates.map((values, axis) => {
      const packed = frame.fields[`u${'xyz'[axis]}`];
      const moved = packed ? view.own(unpackReals(packed)) : [];
      return values.map((value, vertex) => value + (moved[vertex] || 0));
    });
  }

  /** @returns {?Interval[]} */
  aroundMotion() {
    const {data: {frames}, views: [{bounds, size}]} = this.results;
    const places = frames.filter(({hasMoved}) => hasMoved).map((frame) => this.placesIn(frame));
    if (places.length === 0) return null;
    return bounds.map((first, axis) => {
      const {low, high} = rangeOf([[first.low, first.high], ...places.map((coordinates) => coordinates[axis])]);
      return {low: Math.max(low, first.low - FURTHEST_FOLLOWED * size),
              high: Math.min(high, first.high + FURTHEST_FOLLOWED * size)};
    });
  }

  /** @returns {?Interval[]} Null unless the fractures are lost in a model that stands for endless ground. */
  aroundGrowth() {
    const {data: {frames}, model, views: [{bounds, size}]} = this.results;
    const last = frames.at(-1);
    const traces = last && model.fractures?.some(({grows}) => grows) && this.of(last).fractures;
    if (!(traces instanceof Mesh)) return null;
    const corners = traces.cellVertices.flat();
    const spans = traces.coordinates.map((values) => rangeOf([corners.map((vertex) => values[vertex])]));
    const length = Math.max(...spans.map(({low, high}) => high - low));
    if (length > size / 4) return null;
    return spans.map(({low, high}, axis) => {
      const margin = Math.max(0.25 * length, (0.7 * length - (high - low)) / 2);
      return {low: Math.max(low - margin, bounds[axis].low), high: Math.min(high + margin, bounds[axis].high)};
    });
  }
}
