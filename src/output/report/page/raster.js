// Draws triangles into pixels with a depth buffer. It needs no graphics card, and prints as it shows.

/**
 * The linear function with given values at three points: its two slopes, and its value at the origin.
 * @param {number[][]} points
 * @param {number[]} values
 */
function planeThrough([a, b, c], [atA, atB, atC]) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]) || Infinity;
  const alongX = ((atB - atA) * (c[1] - a[1]) - (atC - atA) * (b[1] - a[1])) / area;
  const alongY = ((atC - atA) * (b[0] - a[0]) - (atB - atA) * (c[0] - a[0])) / area;
  return [alongX, alongY, atA - alongX * a[0] - alongY * a[1]];
}

/** Which triangle of a view is seen at each pixel. Points are in the units of the drawing. */
class Raster {
  /**
   * @param {View} view
   * @param {Camera} camera
   * @param {number} width
   * @param {number} density Pixels to a unit of the drawing.
   */
  constructor(view, camera, width, density) {
    this.density = density;
    this.view = view;
    this.camera = camera;
    this.columns = width * this.density;
    this.rows = camera.height * this.density;
    this.cells = new Int32Array(this.columns * this.rows).fill(-1);
    this.depths = new Float32Array(this.cells.length).fill(-Infinity);
    this.points = view.area.points.map(camera.project);
    for (const cell of view.area.cells) {
      this.scan(view.area.verticesOf(cell).map((vertex) => this.points[vertex]), (pixel, depth) => {
        this.cells[pixel] = cell;
        this.depths[pixel] = depth;
      });
    }
    if (!view.isWindow || !view.isFlat) return;
    const {left, right, top, bottom} = camera.box;
    this.cells.forEach((_, pixel) => {
      const [x, y] = [pixel % this.columns / density, Math.floor(pixel / this.columns) / density];
      if (x < left || x > right || y < top || y > bottom) this.cells[pixel] = -1;
    });
  }

  /**
   * Calls `take` at each pixel where a triangle is nearer than what is drawn.
   * @param {number[][]} corners
   * @param {(pixel: number, depth: number) => void} take
   */
  scan(corners, take) {
    const [alongX, alongY, constant] = planeThrough(corners, corners.map((corner) => corner[2]));
    const [top, middle, bottom] = [...corners].sort((a, b) => a[1] - b[1]);
    /** @type {(from: number[], to: number[], y: number) => number} */
    const edgeAt = (from, to, y) =>
      this.density * (from[0] + (to[0] - from[0]) * (y - from[1]) / (to[1] - from[1] || 1));
    // Triangles overlap by a little, or rounded corners would leave pinholes.
    const overlap = 0.05;
    const endRow = Math.min(bottom[1] * this.density + overlap, this.rows);
    for (let row = Math.max(Math.ceil(top[1] * this.density - overlap), 0); row < endRow; ++row) {
      const y = Math.min(Math.max(row / this.density, top[1]), bottom[1]);
      const long = edgeAt(top, bottom, y);
      const short = y < middle[1] ? edgeAt(top, middle, y) : edgeAt(middle, bottom, y);
      const end = Math.min(Math.max(long, short) + overlap, this.columns);
      for (let column = Math.max(Math.ceil(Math.min(long, short) - overlap), 0); column < end; ++column) {
        const depth = alongX * column / this.density + alongY * y + constant;
        if (depth > this.depths[row * this.columns + column]) take(row * this.columns + column, depth);
      }
    }
  }

  /** @param {number[]} point */
  pixelAt([x, y]) {
    return Math.round(y * this.density) * this.columns + Math.round(x * this.density);
  }

  /** @param {number[]} point With its depth. */
  isVisible(point) {
    const slack = 4;
    return !(this.depths[this.pixelAt(point)] > point[2] + slack);
  }

  /**
   * @param {number} cell
   * @param {ArrayLike<number>} values At the vertices.
   */
  planeOf(cell, values) {
    const vertices = this.view.area.verticesOf(cell);
    return planeThrough(vertices.map((vertex) => this.points[vertex]), vertices.map((vertex) => values[vertex]));
  }

  /**
   * NaN beside the model.
   * @param {number[]} point
   * @param {ArrayLike<number>} values At the vertices.
   */
  valueAt(point, values) {
    const cell = this.cells[this.pixelAt(point)] ?? -1;
    if (cell < 0) return NaN;
    const {low, high} = rangeOf([this.view.area.verticesOf(cell).map((vertex) => values[vertex])]);
    return Math.min(Math.max(dot(this.planeOf(cell, values), [point[0], point[1], 1]), low), high);
  }

  /** How brightly each triangle is lit, from over the viewer's left shoulder. */
  lighting() {
    const light = [0, 1, 2].map((axis) => dot([-0.42, 0.62, 0.66], this.camera.directions.map((row) => row[axis])));
    const {area, isFlat, normals} = this.view;
    return Float32Array.from(area.cells, (cell) => isFlat ? 1 : 0.68 + 0.34 * Math.abs(dot(normals[cell], light)));
  }

  /** @param {(cell: number, x: number, y: number) => ?Rgb} colourOf Null leaves a pixel clear. */
  paint(colourOf) {
    const image = new ImageData(this.columns, this.rows);
    const {data} = image;
    const lighting = this.lighting();
    const hasEdges = !this.view.isFlat || this.view.hasMoved;
    for (let row = 0, pixel = 0; row < this.rows; ++row) {
      for (let column = 0; column < this.columns; ++column, ++pixel) {
        const cell = this.cells[pixel];
        if (cell < 0) continue;
        const rgb = colourOf(cell, column / this.density, row / this.density);
        if (!rgb) continue;
        const light = hasEdges && this.isOnEdge(pixel) ? 0.35 : lighting[cell];
        data[4 * pixel] = rgb[0] * light;
        data[4 * pixel + 1] = rgb[1] * light;
        data[4 * pixel + 2] = rgb[2] * light;
        data[4 * pixel + 3] = 255;
      }
    }
    return image;
  }

  /**
   * Whether a surface ends, folds or changes its region at a pixel.
   * @param {number} pixel
   */
  isOnEdge(pixel) {
    return this.cells[pixel - 1] < 0 || this.cells[pixel - this.columns] < 0 || this.differs(pixel, pixel + 1) ||
        this.differs(pixel, pixel + this.columns);
  }

  /**
   * @param {number} pixel
   * @param {number} other
   */
  differs(pixel, other) {
    const cell = this.cells[pixel];
    const next = this.cells[other] ?? -1;
    if (cell === next) return false;
    const {area, normals} = this.view;
    if (next < 0 || area.regions[cell] !== area.regions[next] || area.blocks[cell] !== area.blocks[next]) return true;
    return !this.view.isFlat &&
        (Math.abs(dot(normals[cell], normals[next])) < 0.7 || Math.abs(this.depths[pixel] - this.depths[other]) > 12);
  }

  /**
   * @param {Float64Array} values At the vertices.
   * @param {ColourScale} scale
   */
  paintField(values, scale) {
    const bands = values.map((value) => scale.bandOf(value));
    const planes = this.view.area.cells.map((cell) => this.planeOf(cell, bands));
    const last = scale.colours.length - 1;
    return this.paint((cell, x, y) => {
      const plane = planes[cell];
      // A value that is uniform and round must not flicker between the two bands beside it.
      const band = Math.floor(plane[0] * x + plane[1] * y + plane[2] + 0.003);
      return Number.isNaN(band) ? null : scale.colours[band > 0 ? Math.min(band, last) : 0];
    });
  }
}
