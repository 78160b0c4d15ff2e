#include "study/prepared_study.hpp"

#include "model/read_case.hpp"
#include "study/planning.hpp"
#include "study/readings.hpp"

namespace talus {
namespace {

/// Each may need a cover of its own.
constexpr std::size_t most_examined = 3;

void find_trials(PreparedStudy& study) {
  std::exception_ptr first_refusal;
  for (const Sample& sample : trial_samples(study.plan)) {
    try {
      Case model = study.case_for(sample);
      if (study.trials.empty()) study.model = std::move(model);
      study.trials.push_back(sample);
      if (study.trials.size() == most_examined) break;
    } catch (const InputError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  if (study.trials.empty()) std::rethrow_exception(first_refusal);
}

}  // namespace

std::optional<PreparedStudy> prepare_study(const RunOptions& options) {
  PreparedStudy study{{options.case_file, read_case_text(options.case_file), options.overrides, {}}, {}, {}, {}};
  CaseSource& source = study.source;
  source.root = parse_entries(source.text, source.file, source.overrides);
  if (source.root.find("study") == nullptr) {
    if (options.check_only) return {};
    throw InputError({source.file.string(), 0, "study"}, "the case has none", "Add [study], or use `talus run`");
  }
  study.plan = plan_parameters(source, *case_of_entries(source.root, source.file).study);
  find_trials(study);
  plan_results(study.model, study.plan);
  const Readings readings(study.plan, study.model);
  for (Sample sample = study.trials[0]; ++sample.scenario < std::ssize(study.plan.settings.scenarios);) {
    const Case model = study.case_for(sample);
    const Readings of_scenario(study.plan, model);
  }
  return study;
}

}  // namespace talus
