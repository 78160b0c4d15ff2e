// The drawn geometry.

/** As in tiles.hpp. Bits 0 to 2 mark the edges that lie on the boundary of a cell of the cover. */
const CUT_ELEMENT = 8;
const BETWEEN_REGIONS = 16;

/** Triangles, anticlockwise from outside, or segments with the outside on their right. */
class Mesh {
  /**
   * @param {PackedMesh} packed
   * @param {number} cornerCount
   */
  constructor(packed, cornerCount) {
    this.spacing = packed.spacing;
    this.coordinates = packed.coordinates.map(unpackReals);
    this.corners = unpackIntegers(packed.corners);
    this.regions = unpackIntegers(packed.regions);
    this.blocks = unpackIntegers(packed.blocks ?? packed.regions);
    this.flags = unpackIntegers(packed.flags);
    this.ranks = unpackIntegers(packed.ranks);
    this.conditionSets = packed.conditionSets;
    this.conditions = unpackIntegers(packed.conditions);
    this.vertexCount = this.coordinates[0].length;
    this.cells = Array.from(this.flags.keys());
    this.points = Array.from(this.coordinates[0].keys(), (vertex) => this.coordinates.map((values) => values[vertex]));
    this.cellVertices = this.cells.map(
        (cell) => Array.from(this.corners.subarray(cell * cornerCount, (cell + 1) * cornerCount)));
  }

  /** @param {number} cell */
  verticesOf(cell) {
    return this.cellVertices[cell];
  }

  /** @param {number} cell */
  pointsOf(cell) {
    return this.verticesOf(cell).map((vertex) => this.points[vertex]);
  }

  /** @param {number} cell */
  conditionsOn(cell) {
    return this.conditionSets[this.conditions[cell]];
  }

  /**
   * Of a triangle: its normal times twice its area.
   * @param {number} cell
   */
  areaVectorOf(cell) {
    const [first, ...others] = this.pointsOf(cell);
    const [a, b] = others.map((point) => point.map((value, axis) => value - first[axis]));
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  }

  /** Of the triangles, and of unit length. A sliver left by merging could face any way, so it takes its neighbours'. */
  unitNormals() {
    const vectors = this.cells.map((cell) => this.areaVectorOf(cell));
    const atVertices = Array.from({length: this.vertexCount}, () => [0, 0, 0]);
    this.corners.forEach((vertex, corner) => {
      atVertices[vertex] = sum(atVertices[vertex], vectors[Math.floor(corner / 3)]);
    });
    return vectors.map((own, cell) => {
      const [a, b, c] = this.pointsOf(cell);
      const isSliver = Math.hypot(...own) < 0.1 * Math.max(distance(a, b), distance(b, c), distance(c, a)) ** 2;
      const neighbours = this.verticesOf(cell).map((vertex) => atVertices[vertex]);
      const normal = isSliver && this.spacing > 0 ? neighbours.reduce(sum) : own;
      const length = Math.hypot(...normal) || 1;
      return normal.map((value) => value / length);
    });
  }
}

/** A 2D model, the surface of a 3D one, or a section of it. */
class View {
  /**
   * @param {PackedView} packed
   * @param {number} firstVertex Where its values start in a frame's.
   */
  constructor(packed, firstVertex) {
    this.area = new Mesh(packed.area, 3);
    this.outline = new Mesh(packed.outline, 2);
    this.firstVertex = firstVertex;
    this.isFlat = packed.kind !== 'surface';
    /** Of a flat view: the axes that point right and up, the one across it, and where it lies on that. */
    this.axes = [0, 1, 2].filter((axis) => axis !== packed.axis);
    this.normalAxis = packed.axis;
    this.position = packed.position;
    this.label = packed.kind === 'section' ? `Section at ${'xyz'[packed.axis]} = ${plainText(packed.position)} m` :
        this.isFlat ? '' : 'Surface';
    this.bounds = [0, 1, 2].map((axis) => rangeOf([this.area.coordinates[axis], this.outline.coordinates[axis]]));
    this.size = Math.max(...this.bounds.map(({low, high}) => high - low));
    /** Whether `bounds` are not its own, but the part of space that is to be shown. */
    this.isWindow = false;
    /** Whether its blocks have left its outline, so that their edges have to be found in the pixels. */
    this.hasMoved = false;
    this.normals = this.isFlat ? [] : this.area.unitNormals();
  }

  /** @param {Float64Array} values Of all views. */
  own(values) {
    return values.subarray(this.firstVertex, this.firstVertex + this.area.vertexCount);
  }
}
