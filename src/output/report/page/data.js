// The contents of report.json. Quantities are SI, and times count from the start of the run.
//
// The scripts in this folder are joined into one in the order of their names, so at the top level none may use what
// another declares.

/**
 * @typedef {{count: number, digits: number, codes: string, low?: number, high?: number}} Packed
 * @typedef {{stages: number[], times: number[], values: number[], thinned: boolean}} Trace
 * @typedef {Quantity & {value: number}} Property
 * @typedef {{name: string, material: ?string, hasPoreWater?: boolean, properties?: Property[]}} Region
 * @typedef {{on: string[], keys: {name: string, text: string}[], stages: number[]}} Condition
 * @typedef {{at: ?number[], well?: number[][], region: ?string, fracture?: ?string, gives: string[],
 *     stages: number[]}} Source
 * @typedef {{name: string, type: string, start: number, end: number, resetsDisplacement: boolean, method?: string,
 *     hasRegion?: boolean[], hasBar?: boolean[]}} Stage `method` is that of its slices.
 * @typedef {{name: string, polyline: number[][], capacity: number, bonded: boolean}} Bar
 * @typedef {{name: string, at: number[], to: ?number[], isOnFracture?: boolean}} Probe
 * @typedef {{name: string, joint: string, aperture: number, cohesion: number, friction: number,
 *     grows?: boolean}} Fracture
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
 * @property {Bar[]} [bars]
 * @property {Fracture[]} [fractures]
 * @property {Quantity[]} [fractureFields]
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
 * @property {Packed} [blocks]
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
 * @property {number} [step] In its stage, from 0.
 * @property {number} [mode] In a modal stage, from 1.
 * @property {?{views: PackedView[], fractures: {mesh: PackedMesh}}} [drawing] Its own, once fractures have grown.
 * @property {boolean} [hasMoved] Whether its blocks are to be drawn where they now lie.
 * @property {Level[]} levels
 * @property {Record<string, Packed>} fields At the vertices of all views in turn.
 * @property {{fields: Record<string, Packed>}} [fractures] By piece.
 * @property {{probe: number, fields: Record<string, Packed>}[]} profiles
 */

/**
 * @typedef {object} ReportData
 * @property {string} title
 * @property {boolean} isCheck
 * @property {any} summary As in summary.json.
 * @property {Model} model
 * @property {PackedView[]} views
 * @property {{mesh: PackedMesh, isComplete: boolean}} [fractures]
 * @property {Driver[]} drivers
 * @property {Recording[]} histories
 * @property {number} outputTimes Before thinning.
 * @property {Frame[]} frames
 * @property {Frame[]} [mechanisms] At each stage's least factor, with the fields mx, my, mz and pore_pressure.
 */
