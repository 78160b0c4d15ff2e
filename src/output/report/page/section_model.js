// The model: its regions, conditions, probes, stages, cut cover and partition.

/**
 * @typedef {object} ModelFigure
 * @property {string} title
 * @property {(scene: Scene) => void} draw
 * @property {(view: View) => LegendEntry[]} entries
 * @property {(scene: Scene) => string} [remark]
 */

/** @param {Condition} condition */
function conditionText({keys}) {
  return keys.map(({name, text}) => `${name.replace(/_/g, ' ')}: ${text.replace(/"/g, '')}`).join('; ');
}

/**
 * @param {Model} model
 * @param {string} title
 * @returns {ModelFigure}
 */
function regionFigure(model, title) {
  return {
    title,
    draw: (scene) => {
      scene.fillCells((cell) => rgbOf(colourAt(GROUND_COLOURS, scene.view.area.regions[cell])));
      markConditions(scene);
      scene.strokeOutline();
      markBars(scene);
      markProbes(scene);
    },
    entries: (view) => [
      ...distinct(view.area.regions).map(
          (region) => ({label: model.regions[region].name, colour: colourAt(GROUND_COLOURS, region)})),
      ...distinct(view.outline.conditionSets.flat()).map((index) => (
        {label: conditionText(model.conditions[index]), colour: colourAt(LINE_COLOURS, index), style: 'line'})),
    ],
  };
}

/**
 * A colour for each set of conditions that act together on a surface.
 * @param {Model} model
 * @returns {ModelFigure}
 */
function conditionFigure(model) {
  const colourOf = (/** @type {number} */ set) => set === 0 ? '#e8eaed' : colourAt(RANK_COLOURS, set - 1);
  const labelFor = (/** @type {number[]} */ set) => 
    set.map((index) => conditionText(model.conditions[index])).join('; ') || 'no condition';
  return {
    title: 'Conditions',
    draw: (scene) => scene.fillCells((cell) => rgbOf(colourOf(scene.view.area.conditions[cell]))),
    entries: ({area}) => distinct(area.conditions).map(
        (set) => ({label: labelFor(area.conditionSets[set]), colour: colourOf(set)})),
  };
}

/**
 * @param {number} rankCount
 * @returns {ModelFigure}
 */
function coverFigure(rankCount) {
  return {
    title: rankCount > 1 ? 'Cut cover and partition' : 'Cut cover',
    draw: (scene) => {
      const {ranks, flags} = scene.view.area;
      scene.fillCells((cell) => rgbOf(colourAt(RANK_COLOURS, ranks[cell])).map(
          (part) => flags[cell] & CUT_ELEMENT ? 0.92 * part : (part + 255) / 2));
      if (showsCells(scene)) markCells(scene);
      scene.strokeOutline();
    },
    entries: ({area}) => rankCount === 1 ? [] : distinct(area.ranks).slice(0, RANK_COLOURS.length).map(
        (rank) => ({label: `Rank ${rank}`, colour: colourAt(RANK_COLOURS, rank)})),
    remark: (scene) => sentences(
        'Cells that a surface cuts are darker.', !showsCells(scene) && 'The cells are too many to outline.',
        rankCount > RANK_COLOURS.length && 'Further ranks repeat the colours.'),
  };
}

/**
 * @param {Results} results
 * @param {ModelFigure} plan
 * @param {View} view
 * @param {number} width
 */
function modelFigure(results, plan, view, width) {
  const scene = new Scene(results, width, plan.draw);
  scene.show(view);
  const title = view.isFlat && view.label ? `${plan.title}. ${view.label}` : plan.title;
  return html('figure', {class: 'scene'}, html('div', {class: 'figure-title'}, title), scene.element,
              legend(plan.entries(view)), html('figcaption', {}, sentences(plan.remark?.(scene), scene.remarks())));
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function modelFigures(results) {
  const {model, views} = results;
  const cover = coverFigure(results.data.summary.ranks);
  if (results.dimension === 2) {
    return [regionFigure(model, 'Regions, conditions and probes'), cover].map(
        (plan) => modelFigure(results, plan, views[0], FULL_WIDTH));
  }
  const section = results.shownViews[1];
  const half = (/** @type {ModelFigure} */ plan, view = views[0]) => modelFigure(results, plan, view, HALF_WIDTH);
  return [
    html('div', {class: 'controls note'}, 'Drag a surface to turn it.'),
    html('div', {class: 'pair'}, half(regionFigure(model, 'Regions and probes')), half(conditionFigure(model))),
    section && modelFigure(results, regionFigure(model, 'Regions, conditions and probes'), section, FULL_WIDTH),
    html('div', {class: 'pair'}, half(cover), section && half(cover, section)),
  ];
}

/** @param {Results} results */
function regionTable({model: {regions}, data: {summary}, perThickness}) {
  const properties = regions.find((region) => region.properties)?.properties ?? [];
  return table(regions, [
    {title: 'Region', cell: ({name, material}, index) =>
      material ? swatch({label: name, colour: colourAt(GROUND_COLOURS, index)}) : name},
    {title: 'Material', cell: ({material}) => material ?? 'void'},
    {title: perThickness ? 'Area (m²)' : 'Volume (m³)', isNumber: true,
     cell: ({name}) => numberText(summary.cover.volume[name], 4)},
    ...properties.map((property, index) =>
      quantityColumn(labelOf(property.name), property, regions, (region) => region.properties?.[index].value)),
  ]);
}

/** @param {Results} results */
function actionTable(results) {
  const {conditions, sources, stages} = results.model;
  const rows = [
    ...conditions.map((one) => ({where: one.on.join(', '), what: conditionText(one), when: one.stages})),
    ...sources.map(({at, region, fracture, gives, stages: when}) => (
      {where: at ? results.pointText(at) : region ?? fracture ?? 'a well',
       what: `source of ${gives.join(' and ')}`, when})),
  ];
  return table(rows, [
    {title: 'Condition', cell: (_, index) => index < conditions.length &&
        swatch({label: String(index + 1), colour: colourAt(LINE_COLOURS, index), style: 'line'})},
    {title: 'On', cell: ({where}) => where},
    {title: 'Sets', cell: ({what}) => what},
    {title: 'In stages', cell: ({when}) =>
      when.length === stages.length ? 'all' : when.map((stage) => stages[stage].name).join(', ')},
  ]);
}

/**
 * What a stage adds and removes, or what is absent in the first.
 * @param {Model} model
 * @param {number} index
 */
function constructionText({stages, regions, bars = []}, index) {
  const names = [...regions, ...bars].map(({name}) => name);
  const [before, now] = [stages[index - 1], stages[index]].map(
      (stage) => [...stage?.hasRegion ?? [], ...stage?.hasBar ?? []]);
  const listed = (/** @type {string} */ lead, /** @type {boolean} */ stands) => {
    const changed = names.filter((_, at) => now[at] === stands && (before[at] ?? true) !== stands);
    return changed.length > 0 ? [`${lead} ${changed.join(', ')}`] : [];
  };
  return [...listed('adds', true), ...listed(index > 0 ? 'removes' : 'without', false)].join('; ') || '–';
}

/** @param {Results} results */
function stageTable(results) {
  return table(results.model.stages, [
    {title: 'Stage', cell: ({name}) => name},
    {title: 'Type', cell: ({type, resetsDisplacement}) =>
      type + (resetsDisplacement ? ', then displacement is reset' : '')},
    {title: 'Builds', cell: (_, index) => constructionText(results.model, index)},
    {title: 'Starts', cell: ({start}) => results.timeText(start)},
    {title: 'Lasts', cell: ({start, end}) => end > start ? durationText(end - start) : '–'},
  ]);
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function modelSection(results) {
  return [...modelFigures(results), regionTable(results), actionTable(results), stageTable(results)];
}
