#include "talus/analysis/run.hpp"

#include <fmt/format.h>

#include <iostream>

#include "analysis/examine.hpp"
#include "analysis/outcome.hpp"
#include "analysis/run_model.hpp"
#include "analysis/simulation.hpp"
#include "model/read_case.hpp"
#include "output/results.hpp"

namespace talus {
namespace {

/// Whatever may refuse a restart comes before the first change to the folder.
void start_run(bool restart, Checkpoints& checkpoints, Simulation& simulation, Results& results, RunRecord& record) {
  std::optional<Checkpoints::Saved> saved;
  if (restart) saved = checkpoints.find(record.warnings);
  if (saved) simulation.resume(*saved);
  checkpoints.start_from(saved);
  record.restart_time = saved ? saved->position.time : 0;
  const std::vector<std::string> losses =
      results.open(saved ? saved->memento.find("results") : nullptr, record.restart_time);
  record.warnings.insert(record.warnings.end(), losses.begin(), losses.end());
}

void run_stages(const Space& space, const RunOptions& options, Progress& progress, Timings& timings) {
  RunRecord record = examine(space);
  const std::filesystem::path folder = results_folder(options);
  Results results(space, folder, options.check_only ? Results::Purpose::check : Results::Purpose::run, timings);
  Checkpoints checkpoints(space, folder, timings);
  const StopWatch stop_watch(space.ranks(), timings, options.wall_time);
  Simulation simulation(space, {results, record, progress, timings, &checkpoints, stop_watch});
  if (options.check_only) {
    results.open();
  } else {
    start_run(options.restart, checkpoints, simulation, results, record);
  }
  for (const std::string& warning : record.warnings) {
    if (space.ranks().is_root()) std::cerr << "warning: " << warning << '\n';
  }
  progress.say(fmt::format("{} unknowns on {} rank{}", space.unknowns(), space.ranks().size(),
                           space.ranks().size() > 1 ? "s" : ""));
  try {
    if (!options.check_only) simulation.run();
  } catch (const SharedError& error) {
    if (error.status() == ExitStatus::failure) throw;
    record.status = error.status() == ExitStatus::stopped ? "stopped" : "failed";
    record.message = error.what();
    results.finish(record);
    throw;
  }
  results.finish(record);
  progress.say(fmt::format("{} in {}. Results are in {}", options.check_only ? "Checked" : "Done",
                           format_duration(timings.total()), folder.string()));
}

void run_case(const Ranks& ranks, const RunOptions& options, Progress& progress) {
  Timings timings;
  Case model;
  ranks.together([&] {
    model = read_case(options.case_file, options.overrides);
    if (model.stages.empty() && !options.check_only) {
      throw InputError({options.case_file.string(), 0, "stage"}, "the case has no stage to run",
                       "Add a [[stage]], or use `talus check`");
    }
  });
  run_model(ranks, model, options, progress, timings);
}

}  // namespace

void run_model(const Ranks& ranks, const Case& model, const RunOptions& options, Progress& progress, Timings& timings) {
  progress.say(model.title);
  std::optional<Painting> painting;
  std::optional<Cover> cover;
  std::optional<Space> space;
  {
    const Timings::Scope scope(timings, Phase::cover);
    ranks.together([&] { painting.emplace(model); });
    cover = build_cover(ranks, painting.value(), timings);
    space.emplace(ranks, painting.value(), cover.value());
  }
  run_stages(space.value(), options, progress, timings);
}

ExitStatus run(const RunOptions& options) {
  return outcome_of(options, [&](const Ranks& ranks, Progress& progress) { run_case(ranks, options, progress); });
}

}  // namespace talus
