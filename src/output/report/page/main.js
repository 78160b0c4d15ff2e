// Puts the page together.

/** @type {Record<string, string>} */
const SPACE_LABELS = {'plane_strain': 'Plane-strain', 'plane_stress': 'Plane-stress', '3d': 'Three-dimensional'};

/** @param {Results} results */
function leadText(results) {
  const {space, physics, stages, start} = results.model;
  const subject = `${physics.length > 1 ? 'coupled ' : ''}${new Intl.ListFormat('en-GB').format(physics)}`;
  const {duration} = results;
  const span = isDated(start, duration) ? `, from ${results.timeText(0)} to ${results.timeText(duration)}` :
      duration > 0 ? `, over ${durationText(duration)}` : '';
  return `${SPACE_LABELS[space] ?? labelOf(space)} model of ${subject}` +
      (stages.length > 0 ? ` in ${countText(stages.length, 'stage')}${span}.` : '.');
}

/** @param {Results} results */
function buildSections(results) {
  /** @type {[string, string, (results: Results) => Child[]][]} */
  const sections = [
    ['summary', 'Summary', headlineSection],
    ['model', 'Model', modelSection],
    ['safety', 'Safety', safetySection],
    ['modes', 'Modes', modeSection],
    ['fields', 'Fields', fieldSection],
    ['fractures', 'Fractures', fractureSection],
    ['cracks', 'Cracks', crackSection],
    ['energy', 'Energy', energySection],
    ['histories', 'Histories', historySection],
    ['profiles', 'Profiles', profileSection],
    ['balances', 'Balances', balanceSection],
    ['convergence', 'Convergence', convergenceSection],
    ['timings', 'Timings', timingSection],
    ['case', 'The case as run', caseSection],
  ];
  return sectionsOf(sections, results);
}

function buildPage() {
  const results = new Results(JSON.parse(document.getElementById('data')?.textContent ?? ''));
  const {isCheck, summary} = results.data;
  if (isCheck) document.querySelector('.kind')?.replaceChildren('Model check');
  document.querySelector('header')?.append(html('p', {class: 'lead'}, leadText(results)));
  document.querySelector('footer')?.append(
      `${isCheck ? 'Checked' : 'Computed'} with Talus ${summary.version}, by the numerical manifold method.`);
  return buildSections(results);
}

document.addEventListener('DOMContentLoaded', () => {
  filled(document.getElementsByTagName('main')[0], {}, contentOf(buildPage));
  if (document.body.dataset.state === 'loading') document.body.dataset.state = 'ready';
});
