/** The data, with what several sections derive from it. */
class Results {
  /** @param {ReportData} data */
  constructor(data) {
    this.data = data;
    this.model = data.model;
    this.dimension = data.model.space === '3d' ? 3 : 2;
    /** Follows the unit of a total: a plane model has them per metre of thickness. */
    this.perThickness = data.model.space.startsWith('plane') ? ' per m' : '';
    const {views, fractures} = unpackShape(data, this.dimension);
    this.views = views;
    this.fractures = fractures;
    const [whole, ...sections] = this.views;
    const fall = slopeOf(whole).map(Math.abs);
    /** With the section down the slope first. One that passes between two bodies shows nothing. */
    this.shownViews = [whole, ...fall[1] > fall[0] + 0.01 ? sections.reverse() : sections].filter(
        ({area}) => area.cells.length > 0);
    /** Whether all water is in the fractures, so that the rock's fields of it would be blank. */
    this.isTight = Boolean(data.model.fractures?.length) && !data.model.regions.some(({hasPoreWater}) => hasPoreWater);
    const fields = fieldsOf(data.model.fields.filter(
        ({name}) => !this.isTight || !/^(pore_pressure|head|saturation|water_content|q[xyz])$/.test(name)));
    this.fields = fields.filter(({name}) => !isModal(name));
    this.modeShape = fields.find(({name}) => name === 'mode');
    this.fractureFields = fieldsOf(data.model.fractureFields ?? []);
    this.duration = data.model.stages.at(-1)?.end ?? 0;
    const reached = Math.max(0, data.frames.at(-1)?.stage ?? 0);
    /** The stages before this one only set up the initial state, and their displacement is reset. */
    this.firstCountedStage = data.model.stages.reduce(
        (first, stage, index) => stage.resetsDisplacement && stage.end === 0 && index < reached ? index + 1 : first, 0);
    this.countedFrames = data.frames.filter((frame) => frame.stage >= this.firstCountedStage);
    this.shapes = new Shapes(this);
  }

  /** @param {string} kind */
  histories(kind) {
    return this.data.histories.filter((history) => history.kind === kind);
  }

  /**
   * The largest size that some fields reach at the probes.
   * @param {(name: string) => boolean} isAmong
   */
  probeMagnitude(isAmong) {
    const histories = this.histories('probe').filter(({name}) => isAmong(name));
    return magnitudeOf(rangeOf(histories.map((history) => this.counted(history).ys)));
  }

  /**
   * The points of a history, without the displacement that only leads to the initial state.
   * @param {Recording} history
   */
  counted({name, trace}) {
    return pointsOf(trace, (stage) => !isDisplacement(name) || stage >= this.firstCountedStage);
  }

  /** @param {number} time */
  timeText(time) {
    return isDated(this.model.start, this.duration) ? dateText((this.model.start ?? 0) + time) : durationText(time);
  }

  /** @param {{stage: number, time: number, step?: number}} frame */
  frameText(frame) {
    const stage = this.model.stages[frame.stage];
    if (stage.type === 'crack_growth' && frame.step !== undefined) return `stage ${stage.name}, advance ${frame.step}`;
    if (stage.end === stage.start) return `stage ${stage.name}`;
    return this.timeText(frame.time) + (this.model.stages.length > 1 ? `, stage ${stage.name}` : '');
  }

  /** @param {number[]} point */
  pointText(point) {
    const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(this.views[0].size)), 0), 9);
    return `(${point.slice(0, this.dimension).map((value) => plainText(Number(value.toFixed(decimals)))).join(', ')})`;
  }
}
