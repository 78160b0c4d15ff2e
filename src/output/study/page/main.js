// Puts a study's page together.

/** @type {Record<string, string>} */
const STUDY_LABELS = {
  sweep: 'Sweep', monte_carlo: 'Monte Carlo sampling', latin_hypercube: 'Latin hypercube sampling',
  form: 'First-order reliability analysis', morris: 'Morris screening', sobol: 'Sobol sensitivity analysis',
  interval: 'Interval analysis', calibration: 'Calibration',
};

/** @param {StudyData} study */
function studyLead({figures: {type, runs, seed}, parameters, scenarios}) {
  const varied = [scenarios.length > 0 && countText(scenarios.length, 'scenario'),
                  parameters.length > 0 && countText(parameters.length, 'parameter')].filter(Boolean).join(' and ');
  const isSeeded = ['monte_carlo', 'latin_hypercube', 'morris', 'sobol'].includes(type);
  return `${STUDY_LABELS[type]} of ${varied}, in ${countText(runs, 'run')}${isSeeded ? ` with seed ${seed}` : ''}.`;
}

/** @param {StudyData} study */
function studySections(study) {
  /** @type {[string, string, (study: StudyData) => Child[]][]} */
  const sections = [
    ['summary', 'Summary', summarySection],
    ['sweep', 'Runs', sweepSection],
    ['design', 'Design point', designPointSection],
    ['bounds', 'Bounds', intervalSection],
    ['fit', 'Fit', fitSection],
    ['distributions', 'Distributions', distributionSection],
    ['sensitivities', 'Sensitivities', sensitivitySection],
    ['histories', 'Histories', courseSection],
    ['unfinished', 'Unfinished runs', unfinishedSection],
    ['setup', 'Parameters and outputs', setupSection],
    ['case', 'The case', caseTextSection],
  ];
  return sectionsOf(sections, study);
}

function buildStudyPage() {
  /** @type {StudyData} */
  const study = JSON.parse(document.getElementById('data')?.textContent ?? '');
  chooseUnits(study);
  document.querySelector('.kind')?.replaceChildren('Study report');
  document.querySelector('header')?.append(html('p', {class: 'lead'}, studyLead(study)));
  document.querySelector('footer')?.append(
      `Computed with Talus ${study.figures.version}, by the numerical manifold method.`);
  return studySections(study);
}

document.addEventListener('DOMContentLoaded', () => {
  filled(document.getElementsByTagName('main')[0], {}, contentOf(buildStudyPage));
  if (document.body.dataset.state === 'loading') document.body.dataset.state = 'ready';
});
