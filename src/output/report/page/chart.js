// Line charts in SVG.

/** @typedef {LegendEntry & {xs: number[] | Float64Array, ys: number[] | Float64Array}} Curve
    Styles: line, dashed, dots, area. */
/** @typedef {{left: number, right: number, top: number, bottom: number}} Rectangle */

/**
 * @typedef {object} ChartPlan
 * @property {Axis} x
 * @property {Axis} y
 * @property {Curve[]} curves NaN parts a curve.
 * @property {number} [width]
 * @property {number} [height]
 * @property {{value: number, label: string}[]} [marks] Upright lines.
 * @property {boolean} [hasLegend]
 */

/**
 * The frame, ticks and titles of two axes.
 * @param {Rectangle} box
 * @param {Axis} x
 * @param {Axis} y
 * @param {boolean} hasGrid
 */
function axesAround({left, right, top, bottom}, x, y, hasGrid) {
  const group = svg('g', {'text-anchor': 'middle'});
  const style = hasGrid ? 'grid' : 'frame';
  for (const {value, label} of x.ticks) {
    const at = left + x.share(value) * (right - left);
    group.append(svg('path', {class: style, d: `M${at} ${bottom}V${hasGrid ? top : bottom + 4}`}),
                 svg('text', {x: at, y: bottom + 16}, label));
  }
  for (const {value, label} of y.ticks) {
    const at = bottom - y.share(value) * (bottom - top);
    group.append(svg('path', {class: style, d: `M${left} ${at}H${hasGrid ? right : left - 4}`}),
                 svg('text', {'x': left - 7, 'y': at + 4, 'text-anchor': 'end'}, label));
  }
  const labelWidth = 6.7 * Math.max(5, ...y.ticks.map(({label}) => label.length));
  const titleAt = Math.max(left - labelWidth - 18, 11);
  group.append(
      svg('path', {class: 'frame', d: `M${left} ${top}V${bottom}H${right}`}),
      svg('text', {x: (left + right) / 2, y: bottom + 32}, x.title),
      svg('text', {transform: `translate(${titleAt} ${(top + bottom) / 2}) rotate(-90)`}, y.title));
  return group;
}

/**
 * @param {Curve} curve
 * @param {number[][][]} runs Its unbroken parts, as points of the drawing.
 * @param {number} baseline
 */
function curveShape({colour, style}, runs, baseline) {
  const text = (/** @type {number[]} */ point) => `${point[0].toFixed(1)} ${point[1].toFixed(1)}`;
  const ring = (/** @type {number[]} */ point) => `M${text(point)}m-2.6 0a2.6 2.6 0 1 0 5.2 0a2.6 2.6 0 1 0-5.2 0`;
  const d = runs.map((run) => {
    if (style === 'dots' || run.length === 1) return run.map(ring).join('');
    const line = run.map(text).join('L');
    return style === 'area' ? `M${text([run[0][0], baseline])}L${line}V${baseline}Z` : `M${line}`;
  }).join('');
  return svg('path', {
    d, 'class': `curve ${style}`, 'stroke': colour, 'stroke-linejoin': 'round',
    'stroke-width': style === 'area' ? 0.6 : style === 'dots' ? 1.1 : 1.8,
    'stroke-dasharray': style === 'dashed' ? '6 3' : 'none',
    'fill': style === 'area' ? colour : 'none', 'fill-opacity': 0.55,
  });
}

/**
 * Each point is its place in the drawing, and then its two values.
 * @param {Curve} curve
 * @param {ChartPlan} plan
 * @param {Rectangle} box
 */
function placedRuns({xs, ys}, {x, y}, {left, right, top, bottom}) {
  /** @type {number[][][]} */
  const runs = [[]];
  for (let index = 0; index < xs.length; ++index) {
    const point = [left + x.share(xs[index]) * (right - left), bottom - y.share(ys[index]) * (bottom - top)];
    if (point.every(Number.isFinite)) runs[runs.length - 1].push([...point, xs[index], ys[index]]);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/**
 * Tells the values of the point nearest to the pointer.
 * @param {SVGElement} drawing
 * @param {ChartPlan} plan
 * @param {number[][][]} points By curve.
 */
function chartReadout(drawing, {x, y, curves, width = FULL_WIDTH}, points) {
  const readout = html('div', {class: 'readout'});
  const marker = drawing.appendChild(svg('circle', {r: 0}));
  drawing.addEventListener('pointermove', (event) => {
    const [across, down] = pointerIn(event, drawing, width);
    let nearest = Infinity;
    points.forEach((ofCurve, curve) => ofCurve.forEach(([cx, cy, xValue, yValue]) => {
      const gap = Math.hypot(cx - across, (cy - down) / 3);
      if (gap >= nearest) return;
      nearest = gap;
      filled(marker, {cx, cy, r: 4, fill: curves[curve].colour}, []);
      readout.textContent = `${curves[curve].label}: ${y.text(yValue)}, ${x.text(xValue)}`;
    }));
  });
  drawing.addEventListener('pointerleave', () => {
    marker.setAttribute('r', '0');
    readout.textContent = '';
  });
  return readout;
}

/**
 * @param {Rectangle} box
 * @param {ChartPlan} plan
 */
function chartMarks({left, right, top, bottom}, {x, marks = []}) {
  const places = marks.map(({value}) => left + Math.max(x.share(value), 0) * (right - left));
  return marks.flatMap(({label}, index) => [
    svg('path', {class: 'stage-line', d: `M${places[index]} ${top}V${bottom}`}),
    (places[index + 1] ?? right) - places[index] > 7 * label.length &&
        svg('text', {x: places[index] + 4, y: top + 11}, label),
  ]);
}

/** @param {ChartPlan} plan */
function chart(plan) {
  const {x, y, curves, width = FULL_WIDTH, height = 220, hasLegend = true} = plan;
  const box = {left: 72, right: width - 26, top: 8, bottom: height - 38};
  const runs = curves.map((curve) => placedRuns(curve, plan, box));
  const description = `${y.title} against ${x.title}`;
  const drawing = svg('svg', {'viewBox': `0 0 ${width} ${height}`, 'role': 'img', 'aria-label': description},
      axesAround(box, x, y, true), ...chartMarks(box, plan),
      ...curves.map((curve, index) => curveShape(curve, runs[index], box.bottom)));
  const readout = chartReadout(drawing, plan, runs.map((ofCurve) => ofCurve.flat()));
  return html('figure', {class: 'chart'}, hasLegend && legend(curves), html('div', {class: 'plot'}, drawing, readout));
}
