#include "checkpoint/identity.hpp"
#include <fmt/format.h>

#include "base/progress.hpp"
#include "base/rendezvous.hpp"

namespace talus {
namespace {

/// Sums differ by this share at most from one partition, or one machine, to another.
constexpr double rounding = 1e-9;
constexpr std::size_t most_changes_shown = 4;
constexpr std::size_t longest_value_shown = 60;

/// A positive number that almost any move of a local point changes.
double place_of(const Space& space, const Vec3& point) {
  return 3 * space.model().bounds.longest_edge() + dot(point, Vec3{0.83, 0.59, 0.47});
}

std::string change_of(const std::string& key, const std::string& was, const std::string& is) {
  if (std::max(was.size(), is.size()) > longest_value_shown) return key + " differs";
  return fmt::format("{} was {} and is now {}", key, was, is);
}

}  // namespace

ModelIdentity::ModelIdentity(const Space& whole) : keys_(whole.model().identity) {
  // The keys go by name, but a checkpoint holds these by their places.
  const auto note_order = [this](const char* what, const std::vector<std::string>& names) {
    keys_[fmt::format("the list of {}", what)] = fmt::format("[{}]", fmt::join(names, ", "));
  };
  note_order("regions", names_of(whole.model().regions));
  note_order("fractures", names_of(whole.model().fractures));
  note_order("reinforcement", names_of(whole.model().bars));
  measure_cover(whole);
  measure_fractures(whole);
}

void ModelIdentity::measure_cover(const Space& whole) {
  const Cover& cover = whole.cover();
  const Case& model = whole.model();
  std::vector<double> volumes(model.regions.size());
  std::vector<double> moments(model.regions.size());
  double hashes = 0;
  for (int element = 0; element < cover.owned_elements; ++element) {
    const int region = cover.elements[element].region;
    for (const auto& [point, weight] : whole.rule_of(element)) {
      volumes[region] += weight;
      moments[region] += weight * place_of(whole, point);
    }
    const auto [cell, ordinal] = cover.key_of(element);
    hashes += static_cast<double>(hash_of(std::array<std::uint64_t, 3>{cell, ordinal + 0UL, region + 0UL}) >> 44);
  }
  whole.ranks().sum(volumes);
  whole.ranks().sum(moments);
  for (std::size_t region = 0; region < volumes.size(); ++region) {
    measures_[fmt::format("the volume of region \"{}\"", model.regions[region].name)] = volumes[region];
    measures_[fmt::format("the shape of region \"{}\"", model.regions[region].name)] = moments[region];
  }
  measures_["the number of elements"] = whole.ranks().sum(cover.owned_elements);
  // The sum is exact, and this keeps a change in it from passing for rounding.
  measures_["the pattern of elements"] = std::fmod(whole.ranks().sum(hashes), 1 << 20);
  for (int axis = 0; axis < whole.dimension(); ++axis)
    measures_[fmt::format("the model's place along {}", "xyz"[axis])] = whole.painting().origin()[axis];
}

void ModelIdentity::measure_fractures(const Space& whole) {
  const Case& model = whole.model();
  std::vector<double> moments(model.fractures.size());
  std::vector<double> openings(model.fractures.size());
  for (const Crack& crack : std::span(whole.cover().cracks).first(whole.cover().owned_cracks)) {
    const FracturePart& part = model.part_of(crack.sheet);
    const double moment = area(crack.facet) * place_of(whole, mean_point(crack.facet));
    moments[part.fracture] += moment;
    openings[part.fracture] += moment * part.aperture;
  }
  whole.ranks().sum(moments);
  whole.ranks().sum(openings);
  for (std::size_t index = 0; index < moments.size(); ++index) {
    const std::string& name = model.fractures[index].name;
    measures_[fmt::format("the shape of fracture \"{}\"", name)] = moments[index];
    measures_[fmt::format("the room in fracture \"{}\"", name)] = openings[index];
  }
}

std::string ModelIdentity::change_from(const ModelIdentity& earlier) const {
  std::vector<std::string> changes;
  for (const auto& [key, was] : earlier.keys_) {
    const auto now = keys_.find(key);
    if (now == keys_.end()) changes.push_back(key + " is gone");
    // Some checkpoints of format 1 know no more of a date than that.
    if (now != keys_.end() && now->second != was && was != "a date")
      changes.push_back(change_of(key, was, now->second));
  }
  for (const auto& [key, value] : keys_) {
    if (!earlier.keys_.contains(key)) changes.push_back(key + " is new");
  }
  const bool has_same_keys = changes.empty();
  for (const auto& [what, was] : earlier.measures_) {
    const auto now = measures_.find(what);
    if (has_same_keys && now != measures_.end() && std::abs(now->second - was) > rounding * std::abs(was))
      changes.push_back(what);
  }
  if (changes.empty()) return "";
  const std::size_t shown = std::min(changes.size(), most_changes_shown);
  return fmt::format("{}{}{}", has_same_keys ? "the keys are the same, but the cut cover differs in " : "",
                     fmt::join(std::span(changes).first(shown), ", "),
                     shown < changes.size() ? fmt::format(", and {} more", changes.size() - shown) : "");
}

void ModelIdentity::serialize(Archive& archive) {
  archive("keys", keys_);
  archive("measures", measures_);
}

Course::Course(const Case& model, int stage, double time) {
  for (const Stage& plan : std::span(model.stages).first(stage + 1)) {
    stages_.push_back(
        {plan.name, plan.type_name, plan.standing.regions, plan.standing.bars, plan.reset_displacement, plan.end()});
  }
  stages_.back().end = time;
}

std::string Course::Passed::conflict_with(const Stage& plan, bool is_over) const {
  if (plan.name != name) return fmt::format("stage \"{}\" stands in the place of \"{}\"", plan.name, name);
  if (plan.type_name != type) return fmt::format("stage \"{}\" was {} and is now {}", name, type, plan.type_name);
  if (plan.standing.regions != regions || plan.standing.bars != bars)
    return fmt::format("`add` and `remove` now leave other things standing in stage \"{}\"", name);
  if (is_over && plan.reset_displacement != resets_displacement)
    return fmt::format("stage \"{}\" is over, and its `reset_displacement` has changed", name);
  const double excess = plan.end() - end;
  if ((is_over ? std::abs(excess) : -excess) <= time_rounding * end) return "";
  return fmt::format("stage \"{}\" {} time {}, and now ends at {}", name, is_over ? "ended at" : "has reached",
                     format_duration(end), format_duration(plan.end()));
}

std::string Course::conflict_with(const Case& model) const {
  for (std::size_t index = 0; index < stages_.size(); ++index) {
    if (index == model.stages.size()) return fmt::format("stage \"{}\" is gone", stages_[index].name);
    std::string conflict = stages_[index].conflict_with(model.stages[index], index + 1 < stages_.size());
    if (!conflict.empty()) return conflict;
  }
  return "";
}

void Course::Passed::serialize(Archive& archive) {
  archive("name", name);
  archive("type", type);
  archive("regions", regions);
  archive("bars", bars);
  archive("resets_displacement", resets_displacement);
  archive("end", end);
}

void Course::serialize(Archive& archive) { archive("stages", stages_); }

}  // namespace talus
