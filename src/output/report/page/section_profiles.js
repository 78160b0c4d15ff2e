// Fields along the line probes.

/**
 * Up to `most` frames, evenly picked, with the first and the last.
 * @param {Frame[]} frames
 * @param {number} most
 */
function pickFrames(frames, most) {
  if (frames.length <= most) return frames;
  return Array.from({length: most}, (_, index) => frames[Math.round(index * (frames.length - 1) / (most - 1))]);
}

/**
 * A steep line is drawn upright against its elevation, like the log of a borehole.
 * @param {Results} results
 * @param {Probe} probe
 * @param {Field} field
 * @param {(LegendEntry & {profile: Frame['profiles'][0]})[]} entries
 */
function profileChart(results, probe, field, entries) {
  const [from, to] = [probe.at, probe.to ?? probe.at];
  const up = results.dimension - 1;
  const length = distance(from, to) || 1;
  const isSteep = Math.abs(to[up] - from[up]) > 0.9 * length;
  const [first, last] = isSteep ? [from[up], to[up]] : [0, length];
  const lists = entries.map(({profile}) => field.valuesIn(profile));
  const places = lists[0].map((_, index, {length: count}) => first + (last - first) * index / (count - 1));
  const along = spanAxis(isSteep ? `Elevation ${'xyz'[up]}` : 'Distance', {symbol: 'm', size: 1}, rangeOf([places]), 7);
  const across = valueAxis(field.label, field, rangeOf(lists), {count: 6});
  const curves = entries.map(
      (entry, index) => isSteep ? {...entry, xs: lists[index], ys: places} : {...entry, xs: places, ys: lists[index]});
  const [x, y] = isSteep ? [across, along] : [along, across];
  return chart({x, y, curves, width: HALF_WIDTH, height: 290, hasLegend: false});
}

/**
 * @param {Results} results
 * @param {number} index Among the profiles of a frame.
 */
function profileFigure(results, index) {
  const frames = pickFrames(results.countedFrames, 7);
  const probe = results.model.probes[frames[0].profiles[index].probe];
  const isOneStage = frames.every(({stage}) => stage === frames[0].stage) && results.duration > 0;
  const entries = frames.map((frame, order) => ({
    label: isOneStage ? results.timeText(frame.time) : results.frameText(frame),
    colour: cssOf(alongRamp(RAMPS.time, frames.length > 1 ? order / (frames.length - 1) : 1)),
    style: 'line',
    profile: frame.profiles[index],
  }));
  const fields = probe.isOnFracture ? results.fractureFields : results.fields;
  if (fields.length === 0) return null;
  const panels = leadingFields(fields).map((first) => {
    const holder = html('div', {}, profileChart(results, probe, first, entries));
    const choice = chooser('Field', fields, first,
        (chosen) => holder.replaceChildren(profileChart(results, probe, chosen, entries)));
    return html('div', {}, html('div', {class: 'controls'}, choice), holder);
  });
  const title = `${probe.name}: from ${results.pointText(probe.at)} to ${results.pointText(probe.to ?? probe.at)}`;
  return html('figure', {class: 'profile'}, html('div', {class: 'figure-title'}, title), legend(entries),
              html('div', {class: 'pair'}, ...panels));
}

/**
 * @param {Results} results
 * @returns {Child[]}
 */
function profileSection(results) {
  const profiles = results.countedFrames[0]?.profiles ?? [];
  const all = results.model.probes.filter(({to}) => to).length;
  return [
    ...profiles.map((_, index) => profileFigure(results, index)),
    profiles.length > 0 && profiles.length < all &&
        note(`These are ${profiles.length} of the ${all} line probes; the folder “lines” has them all.`),
  ];
}
