#include "study/sample_solver.hpp"

#include <fmt/format.h>

#include "analysis/examine.hpp"
#include "analysis/simulation.hpp"
#include "output/probes.hpp"
#include "output/tables.hpp"
#include "study/readings.hpp"

namespace talus {
namespace {

/// Hands the rows of history.csv to a study, and drops all else.
class ReadingSink : public ResultSink {
 public:
  ReadingSink(const Space& space, const Plan& plan) : space_(space), probes_(space) {
    space.ranks().together([&] { readings_ = std::make_unique<Readings>(plan, space.model()); });
  }

  void follow_ground(const Space& /*whole*/, const Space& standing) override { probes_.place(standing); }

  void add_step(int stage, double time, const FieldSampler& sampler, const StepTotals& totals, const Effort& /*effort*/,
                const std::vector<double>& figures) override {
    const ProbeSamples samples = probes_.sample(sampler, false);
    if (space_.ranks().is_root())
      readings_->add_row(stage, time, history_row(space_.model(), samples, totals, figures));
  }

  const Readings& readings() const { return *readings_; }

 private:
  const Space& space_;
  Probes probes_;
  std::unique_ptr<Readings> readings_;
};

/// Turns a failure of `work` into the run's status. One that only some of several ranks meet cannot be mended.
void note_failure(const Ranks& ranks, Run& run, const std::function<void()>& work) {
  try {
    if (ranks.size() == 1) {
      ranks.together(work);
    } else {
      work();
    }
  } catch (const SharedError& error) {
    if (error.status() == ExitStatus::stopped) throw;
    run.status = error.status();
    run.message = error.what();
  }
}

}  // namespace

SampleSolver::SampleSolver(const Ranks& ranks, const CaseSource& source, const Plan& plan, const StopWatch& stop_watch)
    : ranks_(ranks), source_(source), plan_(plan), stop_watch_(stop_watch) {}

SampleSolver::~SampleSolver() = default;

bool SampleSolver::with_space(const Sample& sample, Timings& timings, const std::function<void(const Space&)>& work) {
  Case model;
  std::string geometry;
  std::unique_ptr<Painting> painting;
  ranks_.together([&] {
    const Entry entries = entries_of(source_, plan_, sample);
    model = case_of(source_, plan_, sample, entries);
    geometry = geometry_of(entries, model);
    painting = std::make_unique<Painting>(model);
  });
  const bool is_new = !cover_ || geometry != geometry_;
  if (is_new) {
    cover_.reset();
    cover_ = std::make_unique<Cover>(build_cover(ranks_, *painting, timings));
    geometry_ = std::move(geometry);
  }
  work(Space(ranks_, *painting, *cover_));
  return is_new;
}

std::vector<std::string> SampleSolver::examine_sample(const Sample& sample) {
  Timings timings;
  with_space(sample, timings, [this](const Space& space) {
    common_warnings_ = examine(space).warnings;
    const ReadingSink sink(space, plan_);
  });
  return common_warnings_;
}

void SampleSolver::simulate(const Space& space, Timings& timings, Run& run) const {
  RunRecord record = examine(space);
  ReadingSink sink(space, plan_);
  Progress silent(nullptr, false);
  const double start = timings.total();
  note_failure(ranks_, run, [&] {
    Simulation(space, {sink, record, silent, timings, nullptr, stop_watch_, false}).run();
  });
  run.solving_seconds = timings.total() - start;
  for (const std::string& warning : record.warnings) {
    if (run.is_finished() && std::ranges::count(common_warnings_, warning) == 0) run.add_message(warning);
  }
  if (ranks_.is_root()) sink.readings().fill(run, record);
}

Run SampleSolver::solve(int number, const Sample& sample) {
  Timings timings;
  Run run{.number = number, .sample = sample, .outputs = std::vector(plan_.outputs.size(), no_value)};
  // A run that is refused has failed from the start.
  if (plan_.passage_span) run.failure_time = 0;
  note_failure(ranks_, run, [&] {
    run.has_built_cover = with_space(sample, timings, [&](const Space& space) { simulate(space, timings, run); });
  });
  run.seconds = timings.total();
  return run;
}

}  // namespace talus
