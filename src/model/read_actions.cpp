// Conditions and sources: what acts on the model.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "model/sections.hpp"

namespace talus {
namespace {

constexpr Unit flow_resistance{"Pa s/m3", "a pressure per discharge"};

void declare_action(Keys& keys, Action& action, const Case& model) {
  keys.custom("name", forms::text(), "Lets `--set` reach it",
              [](const Entry& entry) { check_name(entry.string(), entry); });
  action.in_stage.assign(model.stages.size(), true);
  keys.custom("stages", names_form(), "The stages in which it acts",
              [&](const Entry& entry) {
                action.in_stage.assign(model.stages.size(), false);
                for (const Entry& name : entry.one_or_many()) {
                  action.in_stage[name.index_among(names_of(model.stages), "stage")] = true;
                }
              })
      .fallback("all");
}

std::string as_typed(const Entry& entry) {
  std::vector<std::string> parts;
  for (const Entry& item : entry.items) parts.push_back((item.name.empty() ? "" : item.name + " ") + as_typed(item));
  return entry.items.empty() ? entry.text : fmt::format("{}", fmt::join(parts, ", "));
}

struct ConditionDraft {
  struct Part {
    std::shared_ptr<BoundaryCondition> condition;
    std::vector<KeyInfo> keys;
  };

  Condition condition;
  ValueReader values;
  std::vector<Part> parts;
};

void declare_condition(Keys& keys, ConditionDraft& draft, const Case& model) {
  keys.custom("on", names_form(), "The boundaries on which it acts",
              [&](const Entry& entry) { draft.condition.on = read_boundary_names(entry, model); })
      .required();
  declare_action(keys, draft.condition, model);
  draft.values = ValueReader(model.dimension(), model.series);
  for (const auto& [name, kind] : Registry<BoundaryCondition>::kinds()) {
    const auto before = std::ssize(keys.describe());
    std::shared_ptr<BoundaryCondition> part = kind.make();
    part->declare(keys, draft.values);
    const std::vector<KeyInfo> all = keys.describe();
    draft.parts.push_back({std::move(part), {all.begin() + before, all.end()}});
  }
}

void add_condition(ConditionDraft& draft, const Entry& table, Case& model) {
  Condition& condition = draft.condition;
  condition.place = table.place;
  condition.series = draft.values.series_named();
  for (const ConditionDraft::Part& part : draft.parts) {
    const std::size_t before = condition.summary.size();
    for (const KeyInfo& key : part.keys) {
      if (const Entry* given = table.find(key.name)) condition.summary.emplace_back(key.name, as_typed(*given));
    }
    if (condition.summary.size() > before) condition.parts.push_back(part.condition);
  }
  model.conditions.push_back(std::move(condition));
}

struct SourceDraft {
  Source source;
  ValueReader values;
};

void declare_source(Keys& keys, SourceDraft& draft, const Case& model) {
  Source& source = draft.source;
  draft.values = ValueReader(model.dimension(), model.series);
  keys.custom("at", forms::point(), "Where a point source is",
              [&](const Entry& entry) { source.at = entry.point(model.dimension()); });
  keys.custom("well", forms::points(),
              "In place of `at`: the course of a cased well, whose `water` enters the fractures that it crosses",
              [&](const Entry& entry) { source.well = entry.points(model.dimension(), 2); });
  keys.quantity("entry_resistance", source.entry_resistance, flow_resistance,
                "Of a well: its excess pressure over each of those fractures, per discharge into it")
      .above(0);
  keys.custom("region", forms::text(), "In place of `at`; amounts are then per m3", [&](const Entry& entry) {
    source.region = entry.index_among(names_of(model.regions), "region");
    if (model.regions[source.region].is_void()) entry.fail("a void holds no ground", "Name another region");
  });
  keys.custom("fracture", forms::text(), "With `at`, it acts in this fracture, at its nearest point",
              [&](const Entry& entry) { source.fracture = entry.index_among(names_of(model.fractures), "fracture"); });
  declare_action(keys, source, model);
  draft.values.declare(keys, "pore_pressure", source.pore_pressure, units::pascal,
                       "With `fracture` and in place of `at`: fills all of it at this pressure, also without flow");
  keys.custom("water", ValueReader::form(units::discharge), "Into the model", [&](const Entry& entry) {
    source.water = draft.values.read(entry, source.at || !source.well.empty() ? units::discharge : units::per_second);
  });
  keys.custom("force", forms::list_of(ValueReader::form(units::newton)), "One value per axis", [&](const Entry& entry) {
    source.force = draft.values.read_vector(entry, source.at ? units::newton : units::unit_weight);
  });
  keys.custom("heat", ValueReader::form(units::watt), "Into the model", [&](const Entry& entry) {
    source.heat = draft.values.read(entry, source.at ? units::watt : units::power_per_volume);
  });
  keys.custom("solute", ValueReader::form(units::mass_flow), "Into the model, without water", [&](const Entry& entry) {
    source.solute = draft.values.read(entry, source.at ? units::mass_flow : units::mass_flow_per_volume);
  });
  BoundedValue::declare(keys, draft.values, "temperature", source.temperature, bounds::temperature,
                        "Of the water that it gives")
      .fallback("the ground's");
  BoundedValue::declare(keys, draft.values, "concentration", source.concentration, bounds::concentration,
                        "Of the water that it gives")
      .fallback("0");
  keys.exclusive({"at", "well", "region", "pore_pressure"}, true);
  for (const char* other : {"fracture", "force", "heat", "solute"}) keys.exclusive({"well", other}, false);
  keys.check([&model](const Entry& table) {
    const Entry* well = table.find("well");
    if (well == nullptr && table.find("entry_resistance") != nullptr)
      table.find("entry_resistance")->fail("it belongs with `well`", "Remove it");
    if (well != nullptr && (model.heat || model.solute))
      well->fail("wells are not built for heat or solute", "Give a source `at` a point of each fracture");
  });
  keys.exclusive({"fracture", "region"}, false);
  keys.exclusive({"fracture", "force"}, false);
  for (const char* amount : {"water", "heat", "solute"}) keys.exclusive({"pore_pressure", amount}, false);
  keys.check([](const Entry& table) {
    if (table.find("pore_pressure") != nullptr && table.find("fracture") == nullptr)
      table.find("pore_pressure")->fail("it fills a fracture, and none is named", "Add `fracture`");
    for (const char* key : {"temperature", "concentration"}) {
      if (table.find(key) != nullptr && table.find("water") == nullptr && table.find("pore_pressure") == nullptr)
        table.find(key)->fail("the source gives no water to carry it",
                              "Add `water`, or give `heat` or `solute` instead");
    }
  });
}

}  // namespace

void declare_conditions(Keys& keys, Case& model) {
  declare_tables<ConditionDraft>(
      keys, "condition", KeyInfo::Nesting::list,
      "Without one, a boundary is free of traction and lets nothing through. Conditions that overlap act together, "
      "and their loads and fluxes add up",
      [&model](Keys& own, ConditionDraft& draft) { declare_condition(own, draft, model); },
      [&model](ConditionDraft& draft, const Entry& table) { add_condition(draft, table, model); });
}

void declare_sources(Keys& keys, Case& model) {
  const auto finish = [&model](SourceDraft& draft, const Entry& table) {
    const Source& source = draft.source;
    if (!source.water && !source.pore_pressure && source.force.empty() && !source.heat && !source.solute)
      table.fail("the source gives nothing", "Add `water`, `heat`, `solute` or `force`");
    draft.source.place = table.place;
    if (const Entry* name = table.find("name")) draft.source.name = name->text;
    draft.source.series = draft.values.series_named();
    model.sources.push_back(draft.source);
  };
  declare_tables<SourceDraft>(
      keys, "source", KeyInfo::Nesting::list,
      "Water, heat, solute or force at a point or throughout a region; all but force also in a fracture",
      [&model](Keys& own, SourceDraft& draft) { declare_source(own, draft, model); }, finish);
}

}  // namespace talus
