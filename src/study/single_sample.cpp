// One of a study's runs again, with all its results.

#include <fmt/format.h>

#include "analysis/outcome.hpp"
#include "analysis/run_model.hpp"
#include "study/journal.hpp"
#include "study/prepared_study.hpp"
#include "talus/study/study.hpp"

namespace talus {
namespace {

Case case_of_run(const PreparedStudy& study, const std::vector<Run>& recorded, int number,
                 const std::filesystem::path& folder) {
  const auto run = std::ranges::find(recorded, number, &Run::number);
  if (run == recorded.end()) {
    throw InputError({"--sample"}, fmt::format("no run {} is recorded in {}", number, folder.string()),
                     "Run the study first, and give a `sample` of its study.csv");
  }
  Case model = study.case_for(run->sample);
  model.title += fmt::format(": sample {}", number);
  model.text = study.source.text;
  model.overrides = study.source.overrides;
  std::ranges::move(settings_of(study.plan, run->sample), std::back_inserter(model.overrides));
  return model;
}

}  // namespace

ExitStatus run_sample(const RunOptions& options, int number) {
  return outcome_of(options, [&](const Ranks& ranks, Progress& progress) {
    Timings timings;
    const std::filesystem::path folder = results_folder(options);
    std::optional<PreparedStudy> study;
    ranks.together([&] { study = prepare_study(options); });
    if (!study) return;
    std::string recorded;
    ranks.on_root([&] { recorded = recorded_lines(folder, study->source, study->plan.settings); });
    recorded = ranks.broadcast_text(std::move(recorded), 0);
    Case model;
    ranks.together([&] { model = case_of_run(*study, parse_journal(recorded), number, folder); });
    RunOptions own = options;
    own.folder = folder / fmt::format("sample_{}", number);
    run_model(ranks, model, own, progress, timings);
  });
}

}  // namespace talus
