// How a Simulation stops, and goes on.

#include <fmt/format.h>

#include <utility>

#include "analysis/simulation.hpp"
#include "checkpoint/saved_state.hpp"
#include "output/saved_records.hpp"

namespace talus {

void serialize(Archive& archive, Sheet& sheet) {
  archive("facet", sheet.facet);
  archive("part", sheet.part);
  archive("grown_corner", sheet.grown_corner);
}

void Simulation::serialize(Archive& archive) {
  archive.part("state", [this](Archive& own) { talus::serialize(own, space(), state_); });
  archive.part("totals", [this](Archive& own) { talus::serialize(own, model(), totals_); });
  archive("stages", record_.stages);
  archive("is_written", state_is_written_);
  archive("warnings", warnings_);
  if (serialize_stage_) archive.part("stage", serialize_stage_);
}

void Simulation::resume(Checkpoints::Saved& saved) {
  stage_ = saved.position.stage;
  std::vector<Sheet> sheets;
  Archive::from(saved.memento)("grown_sheets", sheets);
  build_ground(sheets.empty() ? nullptr : std::make_shared<GrownModel>(whole_, sheets));
  const Timings::Scope scope(timings_, Phase::output);
  checkpoints_->read_arrays(saved, space());
  Archive archive = Archive::from(saved.memento);
  serialize(archive);
  record_.warnings.insert(record_.warnings.end(), warnings_.begin(), warnings_.end());
  if (const Memento* stage = saved.memento.find("stage")) resumed_stage_ = *stage;
}

void Simulation::remember(std::function<void(Archive&)> serialize_stage) {
  serialize_stage_ = std::move(serialize_stage);
  if (!resumed_stage_) return;
  Archive archive = Archive::from(*resumed_stage_);
  serialize_stage_(archive);
  resumed_stage_.reset();
}

void Simulation::mark_fallback() {
  const auto swap_growth = [this] {
    if (!ungrown_) return;
    std::swap(ground_, ungrown_->first);
    std::swap(state_, ungrown_->second);
  };
  swap_growth();
  fallback_ground_ = ground_;
  Archive archive = Archive::into(fallback_.emplace());
  serialize(archive);
  swap_growth();
}

Checkpoints::Position Simulation::position() const {
  long long steps = 0;
  for (const StageRecord& stage : record_.stages) steps += stage.effort.steps;
  return {stage_, state_.time, steps};
}

void Simulation::write_checkpoint() {
  const Timings::Scope scope(timings_, Phase::output);
  checkpoints_->write(position(), space(), [this](Archive& archive) {
    std::vector<Sheet> sheets(space().model().sheets.begin() + std::ssize(model().sheets),
                              space().model().sheets.end());
    if (!sheets.empty()) archive("grown_sheets", sheets);
    serialize(archive);
    archive.part("results", [this](Archive& own) { results_.save(own, state_.time); });
  });
}

/// It is called from within the solvers, while the stage can still tell what it remembers.
void Simulation::stop_if_asked() {
  const char* const reason = state_is_recorded_ || fallback_ ? stop_watch_.poll() : nullptr;
  if (reason == nullptr) return;
  if (checkpoints_ == nullptr) throw SharedError(fmt::format("Stopped {}.", reason), ExitStatus::stopped);
  take_back_growth();
  if (fallback_) {
    if (std::exchange(ground_, fallback_ground_) != fallback_ground_) state_ = State::initial(space());
    Archive archive = Archive::from(*fallback_);
    serialize(archive);
  }
  effort() = settled_effort_;
  write_checkpoint();
  throw SharedError(
      fmt::format("Stopped {} in stage \"{}\" at time {}. Go on from {} with --restart.", reason,
                  model().stages[stage_].name, format_duration(state_.time), checkpoints_->newest().string()),
      ExitStatus::stopped);
}

}  // namespace talus
