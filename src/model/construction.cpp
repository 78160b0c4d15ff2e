#include <fmt/format.h>

#include "model/sections.hpp"

namespace talus {
namespace {

/// A stage's `add` or `remove` of one thing. Regions count first, and then bars.
struct Change {
  Entry name;
  int stage;
  int thing;
  bool adds;
};

/// Within a stage removal comes first, so that it can put new ground in the place of old.
std::vector<Change> read_changes(const std::vector<Entry>& stages, const Case& model) {
  std::vector<std::string> names = names_of(model.regions);
  std::ranges::copy(names_of(model.bars), std::back_inserter(names));
  std::vector<Change> changes;
  for (int stage = 0; stage < std::ssize(stages); ++stage) {
    for (const bool adds : {false, true}) {
      const Entry* list = stages[stage].find(adds ? "add" : "remove");
      for (const Entry& name : list != nullptr ? list->one_or_many() : std::vector<Entry>()) {
        const int thing = name.index_among(names, "region or reinforcement");
        if (std::ranges::count(names, names[thing]) > 1)
          name.fail("a region and a reinforcement both have this name", "Rename one of them");
        if (thing < std::ssize(model.regions) && model.regions[thing].is_void())
          name.fail("a void holds no ground", "Give the region a material, and `remove` it to dig it out");
        changes.push_back({name, stage, thing, adds});
      }
    }
  }
  return changes;
}

Standing standing_of(const std::vector<int>& placed_in, const Case& model) {
  const auto first_bar = placed_in.begin() + std::ssize(model.regions);
  Standing standing{{placed_in.begin(), first_bar}, {}};
  for (auto bar = first_bar; bar != placed_in.end(); ++bar) standing.bars.push_back(*bar != Standing::absent);
  return standing;
}

}  // namespace

void plan_construction(const std::vector<Entry>& stages, Case& model) {
  const std::vector<Change> changes = read_changes(stages, model);
  std::vector<int> placed_in(model.regions.size() + model.bars.size(), Standing::original);
  for (auto change = changes.rbegin(); change != changes.rend(); ++change)
    placed_in[change->thing] = change->adds ? Standing::absent : Standing::original;
  model.standing = standing_of(placed_in, model);
  auto change = changes.begin();
  for (int stage = 0; stage < std::ssize(stages); ++stage) {
    for (; change != changes.end() && change->stage == stage; ++change) {
      if (change->adds == (placed_in[change->thing] != Standing::absent)) {
        change->name.fail(fmt::format("\"{}\" is {} already", change->name.text, change->adds ? "there" : "gone"),
                          "Take it off this list");
      }
      placed_in[change->thing] = change->adds ? stage : Standing::absent;
      if (change->thing < std::ssize(model.regions)) add_bared_boundary(change->thing, model);
    }
    model.stages[stage].standing = standing_of(placed_in, model);
  }
}

}  // namespace talus
