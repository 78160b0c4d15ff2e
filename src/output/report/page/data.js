// The contents of report.json. Quantities are SI, and times count from the start of the run.
//
// The scripts in this folder are joined into one in the order of their names, so at the top level none may use what
// another declares.

/**
 * @typedef {{count: number, digits: number, codes: string, low?: number, high?: number}} Packed
 * @typedef {{stages: number[], times: number[], values: number[], thinned: boolean}} Trace
 * @typedef {{name: string, unit: string}} Quantity
 * @typedef {{name: string, material: ?string, hasPoreWater?: boolean, properties?: (Quantity & {value: number})[]}} Region
 * @typedef {{on: string[], keys: {name: string, text: string}[], stages: number[]}} Condition
 * @typedef {{at: ?number[], region: ?string, gives: string[], stages: number[]}} Source
 * @typedef {{name: string, type: string, start: number, end: number, resetsDisplacement: boolean}} Stage
 * @typedef {{name: string, at: number[], to: ?number[]}} Probe
 */

/**
 * @typedef {object} Model
 * @property {string} space
 * @property {string[]} physics
 * @property {number} gravity
 * @property {?number} start The date of time 0, in seconds since 1970.
 * @property {number} cellSize Of the finest cells.
 * @property {Region[]} regions
 * @property {Condition[]} conditions
 * @property {Source[]} sources
 * @property {Stage[]} stages
 * @property {Probe[]} probes
 * @property {Quantity[]} fields
 * @property {string} file
 * @property {string[]} overrides
 * @property {string} text
 * @property {boolean} textIsCut
 */

/**
 * @typedef {object} PackedMesh Triangles or segments.
 * @property {number} spacing Within which points were merged; 0 if none were.
 * @property {Packed[]} coordinates
 * @property {Packed} corners
 * @property {Packed} regions
 * @property {Packed} flags
 * @property {Packed} ranks
 * @property {number[][]} conditionSets
 * @property {Packed} conditions For each cell, an index into conditionSets.
 */

/**
 * @typedef {{kind: string, axis: number, position: number, area: PackedMesh, outline: PackedMesh}} PackedView
 * @typedef {{kind: string, name: string, unit: string, stages: number[], trace: Trace}} Driver
 * @typedef {{trace: Trace, count: number, mean: number, rms: number, largest: number}} Measured
 * @typedef {Quantity & {kind: string, owner: string, trace: Trace, measured: ?Measured}} Recording
 * @typedef {{condition: number, level: number}} Level
 */

/**
 * @typedef {object} Frame An output time.
 * @property {number} stage
 * @property {number} time
 * @property {Level[]} levels
 * @property {Record<string, Packed>} fields At the vertices of all views in turn.
 * @property {{probe: number, fields: Record<string, Packed>}[]} profiles
 */

/**
 * @typedef {object} ReportData
 * @property {string} title
 * @property {boolean} isCheck
 * @property {any} summary As in summary.json.
 * @property {Model} model
 * @property {PackedView[]} views
 * @property {Driver[]} drivers
 * @property {Recording[]} histories
 * @property {number} outputTimes Before thinning.
 * @property {Frame[]} frames
 */

/** The data, with what several sections derive from it. */
class Results {
  /** @param {ReportData} data */
  constructor(data) {
    this.data = data;
    this.model = data.model;
    this.dimension = data.model.space === '3d' ? 3 : 2;
    /** Follows the unit of a total: a plane model has them per metre of thickness. */
    this.perThickness = data.model.space.startsWith('plane') ? ' per m' : '';
    let firstVertex = 0;
    this.views = data.views.map((packed) => {
      const view = new View(packed, firstVertex);
      firstVertex += view.area.vertexCount;
      return view;
    });
    const [whole, ...sections] = this.views;
    const fall = slopeOf(whole).map(Math.abs);
    /** With the section down the slope first. One that passes between two bodies shows nothing. */
    this.shownViews = [whole, ...fall[1] > fall[0] + 0.01 ? sections.reverse() : sections].filter(
        ({area}) => area.cells.length > 0);
    this.fields = fieldsOf(data.model.fields);
    this.duration = data.model.stages.at(-1)?.end ?? 0;
    const reached = Math.max(0, data.frames.at(-1)?.stage ?? 0);
    /** The stages before this one only set up the initial state, and their displacement is reset. */
    this.firstCountedStage = data.model.stages.reduce(
        (first, stage, index) => stage.resetsDisplacement && stage.end === 0 && index < reached ? index + 1 : first, 0);
    this.countedFrames = data.frames.filter((frame) => frame.stage >= this.firstCountedStage);
  }

  /** @param {string} kind */
  histories(kind) {
    return this.data.histories.filter((history) => history.kind === kind);
  }

  /** @param {number} time */
  timeText(time) {
    return isDated(this.model.start, this.duration) ? dateText((this.model.start ?? 0) + time) : durationText(time);
  }

  /** @param {Frame} frame */
  frameText(frame) {
    const stage = this.model.stages[frame.stage];
    return stage.end > stage.start ? `${this.timeText(frame.time)}, stage ${stage.name}` : `stage ${stage.name}`;
  }

  /** @param {number[]} point */
  pointText(point) {
    const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(this.views[0].size)), 0), 9);
    return `(${point.slice(0, this.dimension).map((value) => plainText(Number(value.toFixed(decimals)))).join(', ')})`;
  }
}
