#include "talus/study/study.hpp"

#include <fmt/format.h>

#include <iostream>

#include "analysis/outcome.hpp"
#include "output/report/page.hpp"
#include "output/result_folder.hpp"
#include "study/prepared_study.hpp"
#include "study/shared_runner.hpp"
#include "study/study_files.hpp"
#include "study/verdict.hpp"

namespace talus {
namespace {

/// Makes all ranks throw what the ranks of some groups do.
void in_all_groups(const Ranks& world, const std::function<void()>& work) {
  std::exception_ptr failure;
  try {
    work();
  } catch (const SharedError&) {
    failure = std::current_exception();
  }
  world.together([&failure] {
    if (failure) std::rethrow_exception(failure);
  });
}

/// Refuses a study none of whose trials could be run. Returns the warnings of the one that can.
std::vector<std::string> examine_trials(const std::vector<Sample>& trials, SampleSolver& solver) {
  std::exception_ptr first_refusal;
  for (const Sample& sample : trials) {
    try {
      return solver.examine_sample(sample);
    } catch (const SharedError&) {
      if (!first_refusal) first_refusal = std::current_exception();
    }
  }
  std::rethrow_exception(first_refusal);
}

/// Returns the recorded runs. Whatever may refuse a restart comes before the first change to the folder.
std::string open_folder(const RunOptions& options, const PreparedStudy& study, int groups) {
  const std::filesystem::path folder = results_folder(options);
  const std::vector<std::string> results = study_file_names(study.model);
  std::vector<std::string> names = journal_names(groups);
  names.insert(names.end(), results.begin(), results.end());
  check_claim(folder, names);
  std::string recorded = options.restart ? recorded_lines(folder, study.source, study.plan.settings) : "";
  remove_claimed(folder, [&](const std::string& name) {
    const bool is_journal = name.find('/') != std::string::npos;
    return is_study_file(name) ? !is_journal || recorded.empty()
                               : name == report::page_name || name == report::data_name;
  });
  claim_folder(folder, names, false);
  record_case(folder, study.source, study.plan.settings);
  return recorded;
}

std::string opening_words(const Plan& plan, const Ranks& world, const Groups& groups) {
  const std::string runs = is_search(plan) ? "a search" : fmt::format("{:.0f} runs", planned_runs(plan));
  return fmt::format("Study of type {}: {}, {} at a time on {} rank{}", plan.settings.type_name(), runs, groups.count(),
                     world.size(), world.size() > 1 ? "s" : "");
}

void warn(const Ranks& world, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    if (world.is_root()) std::cerr << "warning: " << warning << '\n';
  }
}

/// Its runs so far are kept whatever ends it. Returns that, unless it is done.
std::optional<SharedError> conduct(const Plan& plan, SharedRunner& runner, StudyRecord& record) {
  std::optional<SharedError> ending;
  try {
    record.findings = carry_out(plan, runner);
  } catch (const Error& error) {
    const bool is_stop = error.status() == ExitStatus::stopped;
    if (!is_stop && error.status() != ExitStatus::no_convergence) throw;
    record.status = is_stop ? "stopped" : "failed";
    record.message = error.what();
    if (is_stop) record.message += fmt::format(" Runs recorded: {}. Go on with --restart.", runner.runs().size());
    ending.emplace(record.message, error.status());
  }
  record.runs = runner.runs();
  record.reused = runner.reused();
  std::ranges::move(warnings_of_runs(plan, record.runs), std::back_inserter(record.findings.warnings));
  return ending;
}

void run_in_groups(const RunOptions& options, const PreparedStudy& study, const Ranks& world, Groups& groups,
                   const Timings& timings, Progress& progress) {
  const Plan& plan = study.plan;
  const std::filesystem::path folder = results_folder(options);
  const StopWatch stop_watch(groups.own(), timings, options.wall_time, [&groups] { return groups.is_called_off(); });
  SampleSolver solver(groups.own(), study.source, plan, stop_watch);
  std::vector<std::string> case_warnings;
  in_all_groups(world, [&] { case_warnings = examine_trials(study.trials, solver); });
  if (options.check_only) return progress.say(opening_words(plan, world, groups) + ". Its keys and results exist");

  std::string recorded;
  world.on_root([&] { recorded = open_folder(options, study, groups.count()); });
  std::unique_ptr<Journal> journal;
  world.together([&] {
    if (groups.own().is_root()) journal = std::make_unique<Journal>(folder, groups.index());
  });
  progress.say(study.model.title);
  warn(world, case_warnings);
  progress.say(opening_words(plan, world, groups));
  SharedRunner runner(
      {world, groups, solver, journal.get(), stop_watch, progress, options.terminal || !is_search(plan)},
      parse_journal(world.broadcast_text(std::move(recorded), 0)));
  StudyRecord record{.message = {}, .runs = {}, .findings = {}, .ranks = world.size(), .groups = groups.count()};
  const std::optional<SharedError> ending = conduct(plan, runner, record);

  progress.clear();
  std::vector<std::string>& warnings = record.findings.warnings;
  warn(world, warnings);
  warnings.insert(warnings.begin(), case_warnings.begin(), case_warnings.end());
  record.seconds = timings.total();
  world.on_root([&] { write_study(folder, study.source, study.model, plan, record); });
  if (ending) throw SharedError(*ending);
  for (const std::string& line : headlines_of(plan, record.findings)) progress.say(line);
  progress.say(
      fmt::format("Done in {}: {} runs{}. Results are in {}", format_duration(timings.total()), record.runs.size(),
                  record.reused > 0 ? fmt::format(", {} of them reused", record.reused) : "", folder.string()));
}

}  // namespace

ExitStatus run_study(const RunOptions& options) {
  return outcome_of(options, [&options](const Ranks& world, Progress& progress) {
    const Timings timings;
    std::optional<PreparedStudy> study;
    world.together([&] { study = prepare_study(options); });
    if (!study) return;
    Groups::form(world, options.check_only ? world.size() : study->plan.settings.ranks,
                 [&](Groups& groups) { run_in_groups(options, *study, world, groups, timings, progress); });
  });
}

}  // namespace talus
